import { sql } from 'kysely';
import { changedFields, pick } from '../../data/records/stored-values.ts';
import type { Table } from '../../data/store.ts';
import { messageOf } from '../../model/text/language.ts';
import type { Database } from './database.ts';
import { type Field, isJson, type Layout, layoutOf, namesOf, sqlName } from './layout.ts';
import { createOwnTables, Schema } from './schema.ts';
import { SqlTable } from './sql-table.ts';
import { buildUnique, prepareUnique } from './unique-index.ts';

const differ = (a: unknown, b: unknown): boolean => JSON.stringify(a) !== JSON.stringify(b);

const withoutIndexes = (layout: Layout): Layout => ({ ...layout, indexes: [], unique: undefined });

const stop = (problem: string): never => {
  throw new Error(`${problem} The database has not been changed.`);
};

async function refuseLosses(
  database: Database,
  old: Layout,
  layout: Layout,
  retyped: readonly string[],
): Promise<void> {
  const { name } = layout;
  if (old.version > layout.version)
    stop(
      `The data of ${name} has had ${old.version} migrations, but the class declares ${layout.version}. Run the newer code.`,
    );
  if (differ(old.key, layout.key))
    stop(
      `The key of ${name} has changed. Put it back, or give the entity a new name and import an export of the old one.`,
    );
  for (const field of old.version === layout.version ? retyped : []) {
    const [column] = namesOf(old.fields[field]!.form);
    const filled = await database.run(
      sql`select 1 from ${sql.id(sqlName(name))} where ${sql.id(column!)} is not null limit 1`,
    );
    if (filled.length > 0)
      stop(
        `The type of ${name}.${field} has changed, and its stored values would be lost. Add a step to @Entity({ migrations }) that converts them.`,
      );
  }
}

/** Reads each row as it was laid out, upgrades it, and writes it as it is now. */
async function rewriteRows(from: SqlTable, to: SqlTable, added: readonly string[]): Promise<void> {
  const { layout, table } = to;
  for await (const rows of from.batches()) {
    for (const row of rows) {
      try {
        const data = table.upgrade?.(row.data, from.layout.version) ?? row.data;
        const changed = changedFields(row.data, data);
        const names = [
          ...new Set([
            ...changed,
            ...added,
            ...Object.keys(layout.fields).filter((name) => isJson(layout.fields[name]!)),
          ]),
        ];
        await to.update(
          {
            ...row,
            version: row.version + Number(changed.length > 0),
            data: { ...data, ...pick(data, names) },
          },
          names,
        );
      } catch (error) {
        stop(
          `${layout.name} ${String(row.key)} could not be migrated: ${messageOf(error)} Correct its migrations.`,
        );
      }
    }
  }
}

/** Alters one table, and returns the step that rewrites its rows once all tables have their new form. */
async function alter(schema: Schema, old: Layout, to: SqlTable): Promise<() => Promise<void>> {
  const { database, layout, table } = to;
  const added = Object.keys(layout.fields).filter((name) => differ(old.fields[name], layout.fields[name]));
  const retyped = added.filter((name) => Object.hasOwn(old.fields, name));
  await refuseLosses(database, old, layout, retyped);
  await schema.dropIndexes(old);
  await prepareUnique(to);
  const setAside: Record<string, Field> = {};
  for (const name of retyped)
    setAside[name] = {
      ...old.fields[name],
      form: await schema.setAside(layout, old.fields[name]!.form, `bp_old_${Date.now().toString(36)}_`),
    };
  for (const name of added) await schema.addField(layout, layout.fields[name]!);
  await schema.createIndexes(layout);
  if (!differ(withoutIndexes(old), withoutIndexes(layout))) return async () => undefined;
  await schema.recreateSideTable(layout);
  return async () => {
    await rewriteRows(
      new SqlTable(database, table, { ...old, fields: { ...old.fields, ...setAside } }),
      to,
      added,
    );
    // An old column stays as a backup, but its foreign key must not keep records from being deleted.
    const references = Object.values(setAside).flatMap(({ form, target }) => (target ? namesOf(form) : []));
    for (const column of references) await database.run(sql`update ${to.id} set ${sql.id(column)} = null`);
  };
}

/** Brings the database in line with the tables, in one transaction. */
export function migrate(database: Database, tables: readonly Table[]): Promise<SqlTable[]> {
  return database.transaction(async () => {
    await createOwnTables(database);
    const stored = await database.run<{ layout: string }>(sql`select layout from bp_tables`);
    const olds = new Map(
      stored.map(({ layout }) => JSON.parse(layout) as Layout).map((layout) => [layout.name, layout]),
    );
    const byName = new Map(tables.map((table) => [table.name, table]));
    const opened = tables.map((table) => {
      const layout = layoutOf(table, byName);
      return new SqlTable(database, table, {
        ...layout,
        fields: { ...olds.get(table.name)?.fields, ...layout.fields },
      });
    });
    const schema = new Schema(
      database,
      new Map([...olds, ...opened.map(({ layout }) => [layout.name, layout] as const)]),
    );
    const rewrites = [];
    const changed = opened.filter(({ layout }) => differ(olds.get(layout.name), layout));
    for (const each of changed) {
      const { layout } = each;
      const old = olds.get(layout.name);
      if (old) rewrites.push(await alter(schema, old, each));
      else {
        await schema
          .createTable(layout)
          .catch((error: unknown) =>
            stop(
              `The table ${layout.name} could not be created: ${messageOf(error)}. Rename the entity or its field.`,
            ),
          );
        await prepareUnique(each);
        await schema.createIndexes(layout);
        await schema.recreateSideTable(layout);
      }
      await database.run(
        sql`insert into bp_tables (name, layout) values (${layout.name}, ${JSON.stringify(layout)}) on conflict (name) do update set layout = excluded.layout`,
      );
    }
    await schema.finish();
    for (const rewrite of rewrites) await rewrite();
    for (const each of changed) await buildUnique(each);
    return opened;
  });
}
