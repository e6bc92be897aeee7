/** The loaded part of a tree, and the lines that show it. */
import type { PendingMove } from './move.ts';
import type { Branch, TreeRow } from './tree-reader.ts';

/** The branches that belong to no record. No key has such an id, since those escape spaces. */
export const tops = {
  roots: 'the roots',
  orphans: 'the orphans',
  circles: 'the circles',
  matches: 'the matches',
};

export interface Forest {
  /** Those at the top, and those of the open nodes by their ids. */
  branches: ReadonlyMap<string, Branch>;
  /** Of a search or filter, the ids of its matches. Other nodes only lead to those. */
  matches?: ReadonlySet<string>;
  /** How many records are left to show, or to search for circles, by the id of their branch. */
  left: ReadonlyMap<string, number>;
}

export interface NodeLine {
  row: TreeRow;
  /** Undefined for a leaf. */
  isOpen: boolean | undefined;
  isContext: boolean;
  position: number;
  setSize: number;
}

/** Without a node, it offers more of its branch. */
export interface TreeLine {
  id: string;
  branch: string;
  level: number;
  node?: NodeLine;
  left?: number;
}

/** The branches as they will be after some moves. A move into the node's own branch is not shown. */
function withMoves(forest: Forest, pending: Iterable<PendingMove>): ReadonlyMap<string, Branch> {
  const branches = new Map(forest.branches);
  for (const { row, to } of pending) {
    const homes = new Map(
      [...branches].flatMap(([id, { rows }]) => rows.map((each) => [each.id, id] as const)),
    );
    const above = new Set<string>();
    for (let id: string | undefined = to.group; id !== undefined && !above.has(id); id = homes.get(id))
      above.add(id);
    if (above.has(row.id) || homes.get(row.id) === to.group) continue;
    for (const [id, { rows, total }] of branches)
      if (id === homes.get(row.id))
        branches.set(id, { rows: rows.filter((each) => each.id !== row.id), total: total - 1 });
    const { rows = [], total = 0 } = branches.get(to.group) ?? {};
    branches.set(to.group, { rows: [row as TreeRow, ...rows], total: total + 1 });
  }
  return branches;
}

/** From top to bottom. No record comes twice, so a circle ends where it began. */
export function linesOf(forest: Forest, pending: Iterable<PendingMove>): TreeLine[] {
  const branches = withMoves(forest, pending);
  const lines: TreeLine[] = [];
  const seen = new Set<string>();
  function add(branch: string, level: number): void {
    const { rows = [], total = 0 } = branches.get(branch) ?? {};
    for (const [index, row] of rows.entries()) {
      if (seen.has(row.id)) continue;
      seen.add(row.id);
      const children = branches.get(row.id);
      const isLeaf = children ? children.rows.every(({ id }) => seen.has(id)) : row.childCount === 0;
      const node = {
        row,
        isOpen: isLeaf ? undefined : children !== undefined,
        isContext: forest.matches?.has(row.id) === false,
        position: index + 1,
        setSize: total,
      };
      lines.push({ id: row.id, branch, level, node });
      if (children) add(row.id, level + 1);
    }
    const left = forest.left.get(branch);
    if (left) lines.push({ id: `more ${branch}`, branch, level, left });
  }
  for (const top of Object.values(tops)) add(top, 1);
  return lines;
}
