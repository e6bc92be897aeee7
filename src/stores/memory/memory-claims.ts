import { claimOf, Claims, type Move, twinError, TwinSearch } from '../../data/records/claims.ts';
import type { Data, Row, Table, UniqueRule } from '../../data/store.ts';

/** The unique indexes of one table in memory. */
export class MemoryClaims {
  readonly #table: Table;
  readonly #held = new Map<string, Set<string | undefined>>();

  /** Throws where the rows have twins. */
  constructor(table: Table, rows: readonly Row[]) {
    this.#table = table;
    const search = new TwinSearch(table);
    for (const row of rows) search.add(row);
    search.finish();
    for (const rule of table.unique ?? [])
      this.#held.set(JSON.stringify(rule), new Set(rows.flatMap(({ data }) => claimOf(rule, data) ?? [])));
  }

  isTaken(rule: UniqueRule, record: Data): boolean {
    return this.#heldUnder(rule).has(claimOf(rule, record));
  }

  /** Refuses moves that would leave twins. Nothing changes until the result is called. */
  check(moves: readonly Move[]): () => void {
    const checked = (this.#table.unique ?? []).map((rule) => {
      const [claims, held] = [new Claims(rule, moves), this.#heldUnder(rule)];
      const twin = claims.twins[0]?.move ?? claims.doubtful.find(([claim]) => held.has(claim))?.[1];
      if (twin) throw twinError(this.#table.name, twin, rule);
      return { claims, held };
    });
    return () => {
      for (const { claims, held } of checked) {
        for (const claim of claims.released.keys()) held.delete(claim);
        for (const claim of claims.made.keys()) held.add(claim);
      }
    };
  }

  #heldUnder(rule: UniqueRule): Set<string | undefined> {
    return this.#held.get(JSON.stringify(rule))!;
  }
}
