import { addressText } from '../../../data/records/stored-values.ts';
import type { Address } from '../../../data/store.ts';

/** Puts each record after those of them that it needs. In a circle, one has to come first. */
export function inOrderOfNeed<T extends Address>(
  records: readonly T[],
  needsOf: (record: T) => readonly Address[],
): T[] {
  const waiting = new Map(records.map((record) => [addressText(record), record]));
  const ordered: T[] = [];
  // A chain of references may be longer than the call stack is deep.
  const path: { record: T; needs: Address[] }[] = [];
  function visit(address: Address): void {
    const record = waiting.get(addressText(address));
    waiting.delete(addressText(address));
    if (record) path.push({ record, needs: [...needsOf(record)] });
  }
  for (const first of records) {
    visit(first);
    while (path.length > 0) {
      const need = path.at(-1)!.needs.pop();
      if (need) visit(need);
      else ordered.push(path.pop()!.record);
    }
  }
  return ordered;
}
