import { addressText } from '../../data/records/stored-values.ts';
import type { Address } from '../../data/store.ts';

/** Puts each record after those that it refers to. Records that refer to each other in a circle come last. */
export function targetsFirst<T extends Address>(
  records: readonly T[],
  linksOf: (record: T) => readonly Address[],
): T[] {
  const referrers = new Map(records.map((record) => [addressText(record), [] as T[]]));
  const waiting = new Map<T, number>();
  for (const record of records) {
    const targets = linksOf(record)
      .map(addressText)
      .filter((target) => referrers.has(target) && target !== addressText(record));
    waiting.set(record, targets.length);
    for (const target of targets) referrers.get(target)!.push(record);
  }
  const ordered = new Set(records.filter((record) => waiting.get(record) === 0));
  for (const record of ordered) {
    for (const referrer of referrers.get(addressText(record))!) {
      waiting.set(referrer, waiting.get(referrer)! - 1);
      if (waiting.get(referrer) === 0) ordered.add(referrer);
    }
  }
  return [...new Set([...ordered, ...records])];
}
