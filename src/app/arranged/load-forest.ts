/** Loads as much of a tree as is open. */
import { groupBy } from '../../data/records/stored-values.ts';
import { keyText } from '../../model/values/record-key.ts';
import { type Forest, tops } from './tree-lines.ts';
import { type Branch, circlesIn, type TreeReader, type TreeRow } from './tree-reader.ts';

/** What the user has done to a tree. */
export interface Unfolding {
  /** The nodes that are not as they start: closed in the whole tree, and open among matches. */
  toggled: Set<string>;
  /** How many pages each branch shows, where it is more than one. */
  pages: Map<string, number>;
}

/** How far above a match its ancestors are shown. */
const maxAncestors = 30;

/** The roots and their open branches. `withStrays` adds the records that no root leads to. */
export async function loadWhole(
  reader: TreeReader,
  { toggled, pages }: Unfolding,
  withStrays: boolean,
): Promise<Forest> {
  const [branches, left, reached] = [new Map<string, Branch>(), new Map<string, number>(), new Set<string>()];
  const pagesOf = (id: string): number => pages.get(id) ?? 1;
  async function add(id: string, branch: Branch): Promise<void> {
    branches.set(id, branch);
    left.set(id, branch.total - branch.rows.length);
    const open = branch.rows.filter((row) => toggled.has(row.id) && !reached.has(row.id));
    for (const row of open) reached.add(row.id);
    await Promise.all(open.map(async (row) => add(row.id, await reader.children(row, pagesOf(row.id)))));
  }
  await add(tops.roots, await reader.roots(pagesOf(tops.roots)));
  if (withStrays) {
    await add(tops.orphans, await reader.orphans(pagesOf(tops.orphans)));
    const { rows, unsearched } = await reader.circles(pagesOf(tops.circles));
    await add(tops.circles, { rows, total: rows.length });
    left.set(tops.circles, unsearched);
  }
  return { branches, left };
}

/** The matches of a search or filter, each below its ancestors. */
export async function loadMatches(reader: TreeReader, { toggled, pages }: Unfolding): Promise<Forest> {
  const found = await reader.matches(pages.get(tops.matches) ?? 1);
  const known = new Map(found.rows.map((row) => [row.id, row]));
  let level = found.rows;
  for (let height = 0; height < maxAncestors && level.length > 0; height++) {
    const parents = level.flatMap(({ parent }) =>
      parent === undefined ? [] : [[keyText(parent), parent] as const],
    );
    level = await reader.withKeys([...new Map(parents.filter(([id]) => !known.has(id))).values()]);
    for (const row of level) known.set(row.id, row);
  }
  const circles = circlesIn([...known.values()]);
  const branchOf = ({ id, parent }: TreeRow): string => {
    if (circles.has(id)) return tops.circles;
    return parent !== undefined && known.has(keyText(parent)) ? keyText(parent) : tops.roots;
  };
  const grouped = new Map(groupBy([...known.values()], branchOf));
  const counted = (row: TreeRow): TreeRow => ({ ...row, childCount: grouped.get(row.id)?.length ?? 0 });
  const open = [...grouped].filter(([id]) => !toggled.has(id));
  return {
    branches: new Map(open.map(([id, rows]) => [id, { rows: rows.map(counted), total: rows.length }])),
    matches: new Set(found.rows.map(({ id }) => id)),
    left: new Map([[tops.matches, found.total - found.rows.length]]),
  };
}
