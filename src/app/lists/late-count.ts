import type { StoreApi } from 'zustand/vanilla';
import type { EntityType } from '../../data/catalog.ts';
import { sameStored } from '../../data/records/stored-values.ts';
import type { Criteria, StoreQuery } from '../../data/store-query.ts';
import type { Data } from '../../data/store.ts';
import { findShown } from '../cells/find-shown.ts';
import type { Screen } from '../screen/screen.ts';
import type { Answer, ListState } from './row-pager.ts';

interface Total {
  total: number;
  isEstimate: boolean;
}

/** What is known of how many records meet some criteria. */
interface Count {
  readonly criteria: Criteria;
  readonly request: AbortController;
  known?: Total;
  isRunning?: boolean;
  /** It has been asked for since the records last changed. */
  isAsked?: boolean;
}

const criteriaOf = ({ filter = [], search, anyOf = [] }: StoreQuery): Criteria => ({
  filter,
  anyOf,
  ...(search && { search }),
});

/** The total that a page proves: its own exact one, or the end of the records where that lies within it. */
function provenBy({ rows, total, isEstimate, query: { offset = 0, limit } }: Answer): number | undefined {
  if (!isEstimate) return total;
  const holdsEnd = rows.length < limit! && (rows.length > 0 || offset === 0);
  return holdsEnd ? offset + rows.length : undefined;
}

/** Counts the records of a list in the background, where the store has only estimated them, and then corrects the list. */
export class LateCount {
  readonly #screen: Screen;
  readonly #entity: EntityType;
  readonly #state: StoreApi<ListState>;
  #count: Count | undefined;

  constructor(screen: Screen, entity: EntityType, state: StoreApi<ListState>) {
    this.#screen = screen;
    this.#entity = entity;
    this.#state = state;
  }

  /** The total to show beside some pages. Neither another page nor another sort has the records counted again. */
  totalOf(answers: readonly Answer[]): Total {
    const criteria = criteriaOf(answers[0]!.query);
    const proven = answers.map(provenBy).find((total) => total !== undefined);
    const isSame = this.#count && sameStored(this.#count.criteria as Data, criteria as Data);
    if (!isSame || proven !== undefined) this.stop();
    const count = (this.#count ??= { criteria, request: new AbortController() });
    if (proven !== undefined) {
      count.isAsked = true;
      return (count.known = { total: proven, isEstimate: false });
    }
    count.known ??= { total: answers[0]!.total, isEstimate: true };
    const { known } = count;
    // Where the estimate is too low, the list grows ahead of the user.
    for (const { rows, query } of answers)
      if (known.isEstimate && rows.length > 0)
        known.total = Math.max(known.total, query.offset! + rows.length * 2);
    const isPastEnd = answers.some(({ rows, query }) => rows.length === 0 && query.offset! < known.total);
    if (!count.isAsked || (isPastEnd && !count.isRunning)) void this.#ask(count);
    return known;
  }

  /** The records have changed. The last total stands until the next. */
  outdate(): void {
    if (this.#count) this.#count.isAsked = false;
  }

  stop(): void {
    this.#count?.request.abort();
    this.#count = undefined;
  }

  async #ask(count: Count): Promise<void> {
    if (count.isRunning) return;
    count.isRunning = count.isAsked = true;
    const { signal } = count.request;
    try {
      const query = { ...count.criteria, limit: 0 };
      const { total } = await findShown(this.#screen.newWorkspace(), this.#entity, query, [], signal);
      count.known = { total, isEstimate: false };
      if (!signal.aborted) this.#state.setState(count.known);
    } catch (error) {
      // The estimate will do, unless the user has scrolled to rows that are not there.
      const isPastEnd = [...this.#state.getState().pages.values()].some((rows) => rows.length === 0);
      if (isPastEnd && !signal.aborted) this.#state.setState({ error: this.#screen.explain(error) });
    }
    count.isRunning = false;
    if (!count.isAsked && !signal.aborted) await this.#ask(count);
  }
}
