import { createStore, type StoreApi } from 'zustand/vanilla';
import type { EntityType } from '../../data/catalog.ts';
import type { Key } from '../../model/values/record-key.ts';
import { defaultColumns } from '../cells/columns.ts';
import { type Remembered, remembered } from '../runtime/remembered.ts';
import { routeText } from '../screen/routes.ts';
import type { Screen } from '../screen/screen.ts';
import { availableColumns, type ListColumn } from './list-columns.ts';
import { criteriaOf, type ListCriteria, paramsOf, queryOf } from './list-criteria.ts';
import { type ListRow, RowPager } from './row-pager.ts';

/** The columns that the user has chosen, and the widths that they have given. */
export interface Layout {
  paths?: readonly string[];
  widths?: Readonly<Record<string, number>>;
}

/** Records by key, so that sorting cannot change which are meant. */
export interface Selection {
  /** All that match are selected, apart from `keys`. */
  all: boolean;
  keys: ReadonlyMap<string, Key>;
}

export interface ListPageState {
  view: ListCriteria;
  layout: Layout;
  columns: readonly ListColumn[];
  selection: Selection;
  isPrinting?: boolean;
}

export const noSelection: Selection = { all: false, keys: new Map() };

export const isSelected = ({ all, keys }: Selection, row: ListRow): boolean => all !== keys.has(row.id);

/** All that the user has set up on one list: its view, columns and selection. */
export class ListPageModel {
  readonly screen: Screen;
  readonly entity: EntityType;
  readonly available: readonly ListColumn[];
  readonly records: RowPager;
  readonly state: StoreApi<ListPageState>;
  readonly #layout: Remembered<Layout>;
  /** The default columns that the first record has given, where the class has a `columnOrder()` method. */
  #defaults: readonly string[] | undefined;

  constructor(screen: Screen, entity: EntityType) {
    const { runtime } = screen;
    this.screen = screen;
    this.entity = entity;
    this.available = availableColumns(entity, runtime);
    this.#layout = remembered(runtime, 'columns', entity.name);
    const view = criteriaOf(screen.state.getState().route.params, entity, this.available, runtime);
    const layout = this.#layout.read() ?? {};
    const columns = this.#columnsFor(layout);
    this.records = new RowPager(
      screen,
      entity,
      queryOf(view),
      columns.map(({ path }) => path),
    );
    this.state = createStore<ListPageState>(() => ({
      view,
      layout,
      columns,
      selection: noSelection,
    }));
    this.state.subscribe((state) => this.records.setColumns(state.columns.map(({ path }) => path)));
  }

  connect(): () => void {
    const stopSampling = this.records.state.subscribe(({ defaults }) => {
      if (this.#defaults || !defaults) return;
      this.#defaults = defaults;
      this.state.setState(({ layout }) => ({ columns: this.#columnsFor(layout) }));
    });
    const disconnect = this.records.connect();
    return () => {
      stopSampling();
      disconnect();
    };
  }

  change(changed: Partial<ListCriteria>): void {
    const view = { ...this.state.getState().view, ...changed };
    // Records that are no longer listed must not stay selected.
    this.state.setState(
      'search' in changed || 'filters' in changed ? { view, selection: noSelection } : { view },
    );
    this.records.setQuery(queryOf(view));
    this.screen.rename(routeText({ page: this.entity.name, params: paramsOf(view) }));
  }

  setLayout(layout: Layout): void {
    this.#layout.write(layout);
    this.state.setState({ layout, columns: this.#columnsFor(layout) });
  }

  resize(path: string, width: number): void {
    const { layout } = this.state.getState();
    this.setLayout({
      ...layout,
      widths: { ...layout.widths, [path]: Math.round(Math.max(60, Math.min(width, 1200))) },
    });
  }

  readonly toggle = (row: ListRow): void => {
    const { all, keys } = this.state.getState().selection;
    const next = new Map(keys);
    if (!next.delete(row.id)) next.set(row.id, row.key);
    this.state.setState({ selection: { all, keys: next } });
  };

  selectAll(all: boolean): void {
    this.state.setState({ selection: { all, keys: new Map() } });
  }

  #columnsFor({ paths }: Layout): ListColumn[] {
    const named = (names: readonly string[]): ListColumn[] =>
      names.flatMap((path) => this.available.filter((column) => column.path === path));
    const chosen = Array.isArray(paths) ? named(paths as string[]) : [];
    return chosen.length > 0 ? chosen : named(this.#defaults ?? defaultColumns(this.entity, undefined));
  }
}
