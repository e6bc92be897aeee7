import { addressText, linksIn, tableFinder } from '../../data/records/stored-values.ts';
import { isOutdated, schemaOf } from '../../data/records/upgrade.ts';
import type { StoreAggregate, StoreQuery } from '../../data/store-query.ts';
import {
  type Address,
  type Change,
  ConflictError,
  InUseError,
  type Revision,
  type Row,
  type Store,
} from '../../data/store.ts';
import { highestKey, type Moves, nextRow, noteMove, referredTo, revisionOf } from '../commit-rules.ts';
import { RowSet } from '../row-sets/row-set.ts';
import { tablesRead } from '../row-sets/tables-read.ts';
import { MemoryClaims } from './memory-claims.ts';

/** The workings of a memory store. `tell` hears of each commit. */
export function memoryTables(
  tell: (changed: readonly Address[]) => void,
): Required<Omit<Store, 'name' | 'basic' | 'subscribe' | 'close'>> {
  const sets = new Map<string, RowSet>();
  const setOf = tableFinder(sets);
  const claims = new Map<string, MemoryClaims>();
  const claimsOf = tableFinder(claims);
  const highestKeys = new Map<string, number>();
  const revisions: Revision[] = [];
  let hasHeldData = false;

  function readBy(name: string, question: StoreQuery | StoreAggregate): Map<string, RowSet> {
    const tables = new Map([...sets].map(([each, { table }]) => [each, table]));
    return new Map([...tablesRead(setOf(name).table, question, tables)].map((each) => [each, setOf(each)]));
  }

  function refuseDangling(changes: readonly Change[]): void {
    const deleted = new Map(
      changes
        .filter((change) => change.type === 'delete' && !setOf(change.table).get(change.key))
        .map((change) => [addressText(change), change]),
    );
    const referrers = new Map<string, Record<string, number>>();
    for (const [name, set] of deleted.size > 0 ? sets : []) {
      for (const row of set.values()) {
        for (const target of new Set(linksIn(row.data, set.table.columns).map(addressText))) {
          if (!deleted.has(target)) continue;
          const counts = referrers.get(target) ?? {};
          referrers.set(target, { ...counts, [name]: (counts[name] ?? 0) + 1 });
        }
      }
    }
    for (const [target, counts] of referrers) throw new InUseError(deleted.get(target)!, counts);
    const missing = referredTo(changes, (name) => setOf(name).table).find(
      ({ table, key }) => !setOf(table).get(key),
    );
    if (missing) throw new ConflictError('deleted', missing);
  }

  return {
    async open(tables) {
      const opened = tables.map((table) => {
        const [set, known] = [new RowSet(table), sets.get(table.name)];
        const stored = known && schemaOf(known.table);
        const upgrade = stored && isOutdated(stored, table) ? table.upgrade : undefined;
        for (const row of known?.values() ?? [])
          set.put(
            row.key,
            upgrade ? { ...row, version: row.version + 1, data: upgrade(row.data, stored!.version) } : row,
          );
        return { set, own: new MemoryClaims(table, [...set.values()]) };
      });
      for (const { set, own } of opened) {
        sets.set(set.table.name, set);
        claims.set(set.table.name, own);
      }
    },
    isNew: async () => !hasHeldData,
    get: async (table, keys) => keys.flatMap((key) => setOf(table).get(key) ?? []),
    find: async (table, query) => setOf(table).find(query, readBy(table, query)),
    aggregate: async (table, query) => setOf(table).aggregate(query, readBy(table, query)),
    areTaken: async (table, rule, records) => records.map((each) => claimsOf(table).isTaken(rule, each)),

    async commit(commit) {
      const { changes, onlyIfNew } = commit;
      if (changes.length === 0 || (onlyIfNew && hasHeldData)) return;
      const replaced: (Row | undefined)[] = [];
      const moves: Moves = new Map();
      try {
        for (const change of changes) {
          const set = setOf(change.table);
          const current = set.get(change.key);
          set.put(change.key, nextRow(current, change));
          replaced.push(current);
          if (set.table.unique?.length) noteMove(moves, change, current, set.get(change.key));
        }
        const updates = [...moves].map(([table, own]) => claimsOf(table).check([...own.values()]));
        refuseDangling(changes);
        for (const update of updates) update();
      } catch (error) {
        while (replaced.length > 0) {
          const { table, key } = changes[replaced.length - 1]!;
          setOf(table).put(key, replaced.pop());
        }
        throw error;
      }
      for (const [index, change] of changes.entries()) {
        highestKeys.set(change.table, highestKey(highestKeys.get(change.table) ?? 0, change));
        const revision = revisionOf(replaced[index], change, commit);
        if (revision) revisions.push(revision);
      }
      hasHeldData = true;
      tell(changes.map(({ table, key }) => ({ table, key })));
    },

    async reserveKeys(table, count) {
      const highest = highestKeys.get(table) ?? 0;
      highestKeys.set(table, highest + count);
      return highest + 1;
    },

    async history(of) {
      const address = 'note' in of ? undefined : addressText(of);
      return revisions
        .filter((each) => ('note' in of ? each.note.id === of.note : addressText(each) === address))
        .toReversed();
    },
  };
}
