/** Unique rules in IndexedDB. A row's claims are entries of the index `links`, so a new rule needs no new version of the database. */
import type { IDBPIndex } from 'idb';
import { claimOf, Claims, type Move, twinError } from '../../data/records/claims.ts';
import type { Data, Table, UniqueRule } from '../../data/store.ts';
import { batchSize, type Database, type Layout } from './indexed-db-layout.ts';

type Links = Pick<IDBPIndex<Layout, ['rows'], 'rows', 'links'>, 'count'>;

/** No key has a quote in its text, so this is never the entry of a reference. */
const entryOf = (table: string, rule: UniqueRule, claim: string): string =>
  `${table}/${JSON.stringify(rule)}${claim}`;

export const claimEntries = ({ name, unique = [] }: Table, data: Data): string[] =>
  unique.flatMap((rule) => {
    const claim = claimOf(rule, data);
    return claim === undefined ? [] : entryOf(name, rule, claim);
  });

/** How many rows make each claim. */
async function countsOf(
  links: Links,
  table: string,
  rule: UniqueRule,
  claims: readonly (string | undefined)[],
): Promise<number[]> {
  const counts: number[] = [];
  for (let start = 0; start < claims.length; start += batchSize) {
    const batch = claims.slice(start, start + batchSize);
    counts.push(
      ...(await Promise.all(
        batch.map(async (claim) => (claim === undefined ? 0 : links.count(entryOf(table, rule, claim)))),
      )),
    );
  }
  return counts;
}

export async function areTaken(
  database: Database,
  table: string,
  rule: UniqueRule,
  records: readonly Data[],
): Promise<boolean[]> {
  const claims = records.map((record) => claimOf(rule, record));
  const counts = await countsOf(database.transaction('rows').store.index('links'), table, rule, claims);
  return counts.map((count) => count > 0);
}

/** Runs once the rows are written, within their transaction. */
export async function refuseTwins(links: Links, table: Table, moves: readonly Move[]): Promise<void> {
  for (const rule of table.unique ?? []) {
    const { twins, doubtful } = new Claims(rule, moves);
    const counts = await countsOf(
      links,
      table.name,
      rule,
      doubtful.map(([claim]) => claim),
    );
    const twin = twins[0]?.move ?? doubtful.find((_, index) => counts[index]! > 1)?.[1];
    if (twin) throw twinError(table.name, twin, rule);
  }
}
