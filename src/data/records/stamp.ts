import type { EntityType } from '../catalog.ts';

/** Tells for which getters, and after how many migrations, a row has been filled in. */
export const stampField = '$stored';

export function stampOf({ computed, table }: EntityType): number {
  let hash = 0;
  for (const letter of `${table.version} ${computed.toSorted().join()}`)
    hash = (hash * 31 + letter.codePointAt(0)!) % 1_000_000_007;
  return hash;
}
