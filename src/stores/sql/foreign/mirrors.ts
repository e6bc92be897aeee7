/**
 * Where an entity of our own refers to one of another application, our database has a table with the key and label of
 * each row that is referred to. So foreign keys, and sorting and searching by the reference, work as ever.
 */
import { addressText, groupBy, itemColumn, linksIn, pick } from '../../../data/records/stored-values.ts';
import {
  type Address,
  type Change,
  type Columns,
  ConflictError,
  type Row,
  type Table,
} from '../../../data/store.ts';
import { keyText } from '../../../model/values/record-key.ts';
import type { SqlTable } from '../sql-table.ts';
import type { ForeignDatabase } from './foreign-database.ts';

function targetsIn(columns: Columns, seen = new Set<Columns>()): string[] {
  if (seen.has(columns)) return [];
  seen.add(columns);
  return [...columns.values()].map(itemColumn).flatMap((column) => {
    if (column.type === 'reference') return [column.target];
    return column.type === 'part' ? targetsIn(column.columns, seen) : [];
  });
}

/** The tables that our own database needs: those of our entities, and the mirrors. */
export function withMirrors(own: readonly Table[], foreign: readonly Table[]): Table[] {
  const tables = new Map(own.map((table) => [table.name, table]));
  for (const { columns } of tables.values())
    for (const target of targetsIn(columns)) {
      const { name, key, columns: all } = foreign.find((table) => table.name === target) ?? {};
      if (name && key && !tables.has(name))
        tables.set(name, { name, key, columns: new Map(key.map((part) => [part, all!.get(part)!])) });
    }
  return [...tables.values()];
}

/** What the mirrors need for some changes to our own records, and after those to the other application's. */
export async function mirrorChanges(
  foreign: ForeignDatabase,
  tables: ReadonlyMap<string, SqlTable>,
  own: readonly Change[],
  theirs: readonly Change[],
  written: ReadonlyMap<Change, Row>,
): Promise<Change[]> {
  const changes: Change[] = [];
  const mirrored = async (name: string, addresses: readonly Address[]): Promise<Map<string, Row>> =>
    new Map(
      (await tables.get(name)!.get(addresses.map(({ key }) => key))).map((row) => [keyText(row.key), row]),
    );
  for (const [table, group] of groupBy(
    theirs.filter((change) => change.type !== 'insert' && tables.has(change.table)),
    (change) => change.table,
  )) {
    const known = await mirrored(table, group);
    for (const change of group) {
      const [row, label] = [known.get(keyText(change.key)), written.get(change)?.label];
      if (!row) continue;
      const { key, version } = row;
      if (change.type === 'delete') changes.push({ type: 'delete', table, key, version });
      else if (label !== undefined && label !== row.label)
        changes.push({ type: 'relabel', table, key, version, label });
    }
  }
  const seen = new Set(changes.map(addressText));
  for (let referring = own; referring.length > 0;) {
    const links = referring.flatMap((change) =>
      change.type !== 'delete' && change.data
        ? linksIn(change.data, tables.get(change.table)!.table.columns)
        : [],
    );
    const wanted = links.filter(
      (link) =>
        foreign.has(link.table) &&
        tables.has(link.table) &&
        !seen.has(addressText(link)) &&
        seen.add(addressText(link)),
    );
    const added: Change[] = [];
    for (const [table, group] of groupBy(wanted, (link) => link.table)) {
      const known = await mirrored(table, group);
      const rows = new Map(
        (
          await foreign.get(
            table,
            group.map(({ key }) => key),
          )
        ).map((row) => [keyText(row.key), row]),
      );
      for (const { key } of group) {
        const [row, old] = [rows.get(keyText(key)), known.get(keyText(key))];
        if (!row) throw new ConflictError('deleted', { table, key });
        const { label } = row;
        if (!old)
          added.push({
            type: 'insert',
            table,
            key,
            label,
            data: pick(row.data, tables.get(table)!.table.key),
          });
        else if (old.label !== label)
          changes.push({ type: 'relabel', table, key, version: old.version, label });
      }
    }
    changes.push(...added);
    // A key may refer to further rows.
    referring = added;
  }
  return changes;
}
