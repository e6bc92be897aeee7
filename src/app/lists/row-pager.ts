import { createStore, type StoreApi } from 'zustand/vanilla';
import type { EntityType } from '../../data/catalog.ts';
import type { Query } from '../../data/query.ts';
import { rootOf } from '../../model/elements/bean-tree.ts';
import type { Bean } from '../../model/elements/bean.ts';
import { shapeOfObject } from '../../model/facts/class-shape.ts';
import { decideAll } from '../../model/rules/access.ts';
import { type Key, keyText } from '../../model/values/record-key.ts';
import type { Screen } from '../screen/screen.ts';

export interface ListRow {
  /** The key as text. */
  id: string;
  key: Key;
  object: object;
  root: Bean;
}

export interface ListState {
  /** Undefined until the first answer. */
  total: number | undefined;
  pages: ReadonlyMap<number, readonly ListRow[]>;
  /** The rows shown are those of an earlier query. */
  loading: boolean;
  error: string | undefined;
}

export const pageSize = 50;

export const rowAt = ({ pages }: ListState, index: number): ListRow | undefined =>
  pages.get(Math.floor(index / pageSize))?.[index % pageSize];

/** The records that match a query, loaded a page at a time for the rows on screen. */
export class RowPager {
  readonly entity: EntityType;
  readonly state: StoreApi<ListState> = createStore<ListState>(() => ({
    total: undefined,
    pages: new Map(),
    loading: true,
    error: undefined,
  }));
  readonly #screen: Screen;
  #query: Query;
  #window = { start: 0, end: 1 };
  /** Grows when loaded pages go out of date, so that late answers can be told from current ones. */
  #generation = 0;
  #loadedGeneration = -1;
  #isConnected = false;
  /** The generation whose pages are being fetched. */
  #fetching: number | undefined;

  constructor(screen: Screen, entity: EntityType, query: Query) {
    this.#screen = screen;
    this.entity = entity;
    this.#query = query;
  }

  get query(): Query {
    return this.#query;
  }

  /** Loads rows, and follows the store until the returned function is called. */
  connect(): () => void {
    this.#isConnected = true;
    const stops = [this.#screen.runtime.store, this.#screen.outdated].map((source) =>
      source.subscribe(() => this.#outdate()),
    );
    void this.#fill();
    return () => {
      this.#isConnected = false;
      for (const stop of stops) stop();
    };
  }

  setQuery(query: Query): void {
    if (query === this.#query) return;
    this.#query = query;
    this.#window = { start: 0, end: this.#window.end - this.#window.start };
    this.reload();
  }

  reload(): void {
    this.state.setState({ loading: true, error: undefined });
    this.#generation++;
    void this.#fill();
  }

  /** Says which rows are on screen. */
  show(start: number, end: number): void {
    this.#window = { start, end };
    void this.#fill();
  }

  #isOutdated = false;

  /** Changes can come faster than pages load, so a running load is finished first. */
  #outdate(): void {
    this.#isOutdated = true;
    void this.#fill();
  }

  #wantedPages(): number[] {
    const first = Math.floor(this.#window.start / pageSize);
    const last = Math.floor(Math.max(this.#window.start, this.#window.end - 1) / pageSize);
    return Array.from({ length: last - first + 1 }, (_, index) => first + index);
  }

  async #fill(): Promise<void> {
    if (!this.#isConnected || this.#fetching === this.#generation) return;
    if (this.#isOutdated) this.#generation++;
    this.#isOutdated = false;
    const generation = this.#generation;
    const kept =
      this.#loadedGeneration === generation ? this.state.getState().pages : new Map<number, ListRow[]>();
    const wanted = this.#wantedPages();
    const missing = wanted.filter((page) => !kept.has(page));
    if (missing.length === 0 || (this.#loadedGeneration === generation && this.state.getState().error))
      return;
    this.#fetching = generation;
    try {
      const loaded = await Promise.all(missing.map((page) => this.#load(page)));
      if (generation !== this.#generation) return;
      const near = [...kept].filter(([page]) => Math.abs(page - wanted[0]!) <= 3);
      const pages = new Map([...near, ...missing.map((page, index) => [page, loaded[index]!.rows] as const)]);
      this.state.setState({ pages, total: loaded[0]!.total, loading: false, error: undefined });
    } catch (error) {
      if (generation !== this.#generation) return;
      this.state.setState({ loading: false, error: this.#screen.explain(error) });
    }
    this.#loadedGeneration = generation;
    this.#fetching = undefined;
    await this.#fill();
  }

  async #load(page: number): Promise<{ rows: ListRow[]; total: number }> {
    const { session, runtime } = this.#screen.newWorkspace();
    const { objects, total } = await session.find(this.entity, {
      ...this.#query,
      offset: page * pageSize,
      limit: pageSize,
    });
    const rows = objects.map((object): ListRow => {
      const key = session.keys.of(object);
      return { id: keyText(key), key, object, root: rootOf(shapeOfObject(object), object, runtime.language) };
    });
    await Promise.all(rows.map(({ root }) => decideAll(root)));
    return { rows, total };
  }
}
