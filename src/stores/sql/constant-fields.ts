/** Adds fields whose initial value is the same for every record, without writing a row. */
import { setTimeout as sleep } from 'node:timers/promises';
import { sql } from 'kysely';
import { fieldOf, isList, sameStored } from '../../data/records/stored-values.ts';
import type { Data, Stored, Table } from '../../data/store.ts';
import { sortCell } from './cells.ts';
import { differ, type Field, hasSideTable, isJson, type Layout, slotsOf } from './layout.ts';
import { literalOf } from './postgres-line.ts';
import type { Fragment } from './queries/query-table.ts';
import type { Schema } from './schema.ts';
import type { SqlTable } from './sql-table.ts';

/** So many new objects must agree on a value. A coin that is tossed for each does so once in 10^19 times. */
const samples = 64;

/** The initial values of some fields, unless one varies by subclass, by chance or with the time. */
async function constantsOf({ defaults }: Table, names: readonly string[]): Promise<Data | undefined> {
  if (!defaults) return undefined;
  const [first = {}] = defaults();
  const start = Date.now();
  const agrees = (other: Data): boolean =>
    names.every((name) => sameStored(fieldOf(first, name), fieldOf(other, name)));
  for (let count = 1; count < samples; count++) if (!defaults().every(agrees)) return undefined;
  // All of those may have been made within one millisecond.
  while (Date.now() === start) await sleep(1);
  return defaults().every(agrees) ? first : undefined;
}

/** Whether the new layout is the old one with some more fields, and with the rows of its side table as they are. */
function onlyAdds(old: Layout, layout: Layout, added: readonly string[]): boolean {
  const isKept = (entry: string): boolean => !added.includes(entry.split(/[.:]/)[0]!);
  const rest: Layout = {
    ...layout,
    fields: Object.fromEntries(Object.entries(layout.fields).filter(([name]) => !added.includes(name))),
    targets: hasSideTable(old) ? layout.targets : old.targets,
    nested: layout.nested.filter(isKept),
    indexes: old.indexes,
  };
  return added.length > 0 && !differ(old, rest);
}

/** A statement that alters a table takes no parameters. Undefined for a number that would not be read back the same. */
async function literalFor({ database }: SqlTable, cell: unknown): Promise<Fragment | undefined> {
  if (cell === null) return sql`null`;
  if (database.isPostgres) return sql.raw(literalOf(cell));
  const literal = sql.raw(
    typeof cell === 'string' ? `'${cell.replaceAll("'", "''")}'` : String(cell as number),
  );
  const [read] = await database.run(sql`select ${literal} = ${cell} as same`);
  return read!.same ? literal : undefined;
}

/** One for each column of a field. Undefined where its value needs rows in the side table, or does not fit. */
async function defaultsFor(to: SqlTable, field: Field, value: Stored): Promise<Fragment[] | undefined> {
  const isEmpty = value === null || (isList(value) && value.length === 0);
  const cells = isEmpty || !isJson(field) ? to.cells.write(field.form, value) : undefined;
  if (!cells) return undefined;
  const [slot] = slotsOf(field.form);
  if (slot!.keyName) cells.push(sortCell(slot!.type, value));
  const literals = await Promise.all(cells.map((cell) => literalFor(to, cell)));
  return literals.every((literal) => literal !== undefined) ? literals : undefined;
}

/** Says whether that was all that the table needed. If not, it has changed nothing. */
export async function addConstantFields(schema: Schema, old: Layout, to: SqlTable): Promise<boolean> {
  const { layout, table } = to;
  const added = Object.keys(layout.fields).filter((name) => !Object.hasOwn(old.fields, name));
  if (!onlyAdds(old, layout, added)) return false;
  // A constructor that throws is reported with the first record that needs it.
  const values = await constantsOf(table, added).catch(() => undefined);
  if (!values) return false;
  const defaults = await Promise.all(
    added.map((name) => defaultsFor(to, layout.fields[name]!, fieldOf(values, name) ?? null)),
  );
  if (defaults.includes(undefined)) return false;
  await schema.dropIndexes(old, layout);
  for (const [index, name] of added.entries()) await schema.addField(layout, name, defaults[index]);
  await schema.createIndexes(layout, old);
  if (!hasSideTable(old)) await schema.recreateSideTable(layout);
  return true;
}
