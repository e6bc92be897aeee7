import { shapeOfObject } from '../../model/facts/class-shape.ts';
import type { EntityType } from '../catalog.ts';
import { resolvePath, rollupsOf } from '../query-paths.ts';
import { fieldOf, groupBy } from '../records/stored-values.ts';
import type { Data, Row } from '../store.ts';
import type { TableRow } from './fetch-closure.ts';
import type { Session } from './session.ts';

const completed = new WeakSet<Data>();

/** Rows that have their rollups in their data. Those from a server come with them. */
export async function completeRows(
  session: Session,
  entity: EntityType,
  rows: readonly Row[],
): Promise<readonly Row[]> {
  const isComplete =
    session.isRemote || rows.every(({ data }) => completed.has(data)) || rollupsOf(entity).length === 0;
  if (isComplete) return rows;
  const complete = await (await import('./load-rollups.ts')).withRollups(session, entity, rows);
  for (const { data } of complete) completed.add(data);
  return complete;
}

export async function completeAll(session: Session, all: readonly TableRow[]): Promise<TableRow[]> {
  const tables = [...groupBy(all, ({ table }) => table)].map(async ([table, own]) => {
    const rows = own.map(({ row }) => row);
    return (await completeRows(session, session.catalog.get(table), rows)).map((row) => ({ table, row }));
  });
  return (await Promise.all(tables)).flat();
}

/** Gives a record the rollups in its row. They cannot be assigned, so Cancel and a failed action leave them alone. */
export function setRollups({ catalog, decoder }: Session, record: object, data: Data): void {
  for (const { name, type: declared } of shapeOfObject(record).rollups) {
    const stored = fieldOf(data, name);
    if (stored === undefined) continue;
    const type = declared.kind === 'unknown' ? resolvePath(catalog.of(record), name, catalog).type : declared;
    const value = decoder.value(stored, type);
    Object.defineProperty(record, name, { value, enumerable: true, configurable: true, writable: false });
  }
}
