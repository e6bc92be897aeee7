import { createStore, type StoreApi } from 'zustand/vanilla';
import type { Query } from '../../data/query.ts';
import type { ListColumn } from '../lists/list-columns.ts';
import type { ListPageModel } from '../lists/list-page-model.ts';
import { type ListRow, rowAt, RowPager } from '../lists/row-pager.ts';
import { briefColumns, countByValue } from './by-value.ts';
import { followList, oneAtATime } from './follow-list.ts';
import { type Lane, lanesOf, otherLane, otherLaneId } from './lanes.ts';
import { Moves } from './move.ts';

export interface BoardState {
  /** Undefined until they are known. */
  lanes?: readonly Lane[];
  /** By the id of the lane. They serve the lanes that are out of view, and so load no rows. */
  counts?: ReadonlyMap<string, number>;
  /** The ids of the lanes that are in view. */
  shown: ReadonlySet<string>;
  error?: string;
}

/** A card on its way, and the totals of the lanes as it left. */
interface Departure {
  from: string;
  totals: ReadonlyMap<string, number | undefined>;
}

const answered = ({ state }: RowPager): Promise<void> =>
  new Promise((resolve) => {
    const stop = state.subscribe(({ loading }) => loading || resolve(stop()));
  });

/** The lanes of a list, each of which loads its own rows while it is in view. */
export class BoardModel {
  readonly page: ListPageModel;
  readonly column: ListColumn;
  readonly moves: Moves;
  readonly state: StoreApi<BoardState> = createStore<BoardState>(() => ({ shown: new Set() }));
  readonly #pagers = new Map<string, RowPager>();
  readonly #departures = new WeakMap<ListRow, Departure>();
  #query: Query;
  /** Counting all lanes waits for the first cards, which it would hold up. */
  #hasCards = false;

  constructor(page: ListPageModel, column: ListColumn) {
    this.page = page;
    this.column = column;
    this.#query = page.records.query;
    this.moves = new Moves(page, column, () => this.#catchUp());
  }

  connect(): () => void {
    const stops = [
      followList(this.page, () => void this.refresh()),
      this.page.state.subscribe(() => this.#pagers.forEach((pager) => pager.setColumns(this.#paths))),
    ];
    void this.refresh();
    return () => stops.forEach((stop) => stop());
  }

  get #paths(): string[] {
    return briefColumns(this.page, this.column).map(({ path }) => path);
  }

  pagerOf(lane: Lane): RowPager {
    const { screen, entity } = this.page;
    const pager =
      this.#pagers.get(lane.id) ?? new RowPager(screen, entity, lane.narrow(this.#query), this.#paths);
    this.#pagers.set(lane.id, pager);
    return pager;
  }

  /** Keeps a lane's rows loaded until the result is called. */
  show(id: string): () => void {
    const pager = this.#pagers.get(id)!;
    pager.state.setState({ loading: true });
    const disconnect = pager.connect();
    if (!this.#hasCards) void answered(pager).then(() => this.#noticeCards());
    this.state.setState(({ shown }) => ({ shown: new Set(shown).add(id) }));
    return () => {
      disconnect();
      this.state.setState(({ shown }) => ({ shown: new Set([...shown].filter((other) => other !== id)) }));
      // Whoever waits for its rows would wait in vain.
      pager.state.setState({ loading: false });
    };
  }

  #noticeCards(): void {
    const pagers = this.#pagersInView;
    if (this.#hasCards || pagers.length === 0 || pagers.some(({ state }) => state.getState().loading)) return;
    this.#hasCards = true;
    void this.refresh();
  }

  get #pagersInView(): RowPager[] {
    return [...this.state.getState().shown].map((id) => this.#pagers.get(id)!);
  }

  readonly refresh = oneAtATime(async () => {
    const { page, column } = this;
    const { query } = page.records;
    try {
      const lanes = await lanesOf(page.screen, column);
      const other = otherLane(page.screen, column, lanes);
      const before = this.state.getState().lanes ?? [];
      const isNew = query !== this.#query;
      this.#query = query;
      for (const lane of isNew ? lanes : []) this.#pagers.get(lane.id)?.setQuery(lane.narrow(query));
      this.#pagers.get(otherLaneId)?.setQuery(other.narrow(query));
      for (const id of this.#pagers.keys())
        if (![...lanes, other].some((lane) => lane.id === id) && !this.state.getState().shown.has(id))
          this.#pagers.delete(id);
      this.state.setState({
        lanes: before.at(-1)?.id === otherLaneId ? [...lanes, other] : lanes,
        error: undefined,
      });
      if (!this.#hasCards && lanes.length > 0) return;
      const counts = await countByValue(page, query, column.path);
      const strays = [...(counts ?? [])].filter(([id]) => !lanes.some((lane) => lane.id === id));
      counts?.set(
        otherLaneId,
        strays.reduce((sum, [, count]) => sum + count, 0),
      );
      this.state.setState({ counts, lanes: strays.length > 0 ? [...lanes, other] : lanes });
    } catch (error) {
      this.state.setState({ error: page.screen.explain(error) });
    }
  });

  #totalOf(id: string): number | undefined {
    const { shown, counts } = this.state.getState();
    const loaded = shown.has(id) ? this.#pagers.get(id)!.state.getState().total : undefined;
    return loaded ?? (counts && (counts.get(id) ?? 0));
  }

  /** How many of the lanes in view have cards, or may have. */
  get filledInView(): number {
    return [...this.state.getState().shown].filter((id) => this.#totalOf(id) !== 0).length;
  }

  /** With the cards that are on their way in or out. */
  countOf({ id, destination }: Lane): number | undefined {
    const total = this.#totalOf(id);
    if (total === undefined) return undefined;
    let count = total;
    for (const { row, to } of this.moves.pending.getState().values()) {
      const { from, totals } = this.#departures.get(row)!;
      if (totals.get(id) === total) count += Number(to.group === destination?.group) - Number(from === id);
    }
    return count;
  }

  /** A stretch of a lane's cards, with undefined for those that have yet to load. Cards that are arriving come first. */
  cardsOf(lane: Lane, start: number, end: number): (ListRow | undefined)[] {
    const [state, pending] = [this.pagerOf(lane).state.getState(), this.moves.pending.getState()];
    const loaded = Array.from({ length: Math.max(0, Math.min(end, state.total ?? 0) - start) }, (_, index) =>
      rowAt(state, start + index),
    );
    const arriving = [...pending.values()].filter(({ to }) => to.group === lane.destination?.group);
    const staying = loaded.filter((row) => !row || !pending.has(row.id));
    return [...arriving.map(({ row }) => row), ...staying].slice(0, end - start);
  }

  /** What moves a card that is in view to the lane with some id. */
  lift(id: string): ((to: string) => Promise<boolean>) | undefined {
    if (this.moves.pending.getState().has(id)) return undefined;
    for (const from of this.state.getState().shown) {
      const rows = [...this.#pagers.get(from)!.state.getState().pages.values()].flat();
      const row = rows.find((each) => each.id === id);
      if (row) return (to) => this.#move(row, from, to);
    }
    return undefined;
  }

  async #move(row: ListRow, from: string, to: string): Promise<boolean> {
    const destination = this.state.getState().lanes!.find((lane) => lane.id === to)?.destination;
    if (!destination || from === to) return false;
    this.#departures.set(row, { from, totals: new Map([from, to].map((id) => [id, this.#totalOf(id)])) });
    return this.moves.move(row, destination);
  }

  #catchUp(): Promise<unknown> {
    const pagers = this.#pagersInView;
    for (const pager of pagers) pager.reload();
    return Promise.all([...pagers.map(answered), this.refresh()]);
  }
}
