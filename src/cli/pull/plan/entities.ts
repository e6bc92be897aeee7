import type { DatabaseInfo, TableInfo } from '../../../stores/sql/foreign/schema/description.ts';
import { isSearchIndex, isSecret } from './columns.ts';
import { nameFields } from './field-names.ts';
import { fieldsOf, listField } from './fields.ts';
import { joinTablesOf } from './join-tables.ts';
import { keyOf } from './keys.ts';
import { chooseLabel } from './labels.ts';
import { Names, pascalCase, singular, type Words, wordsOf } from './names.ts';
import type { EntityPlan, Operation } from './plan.ts';
import { select, type Selection } from './selection.ts';
import { type Spell, spellerFor } from './spelling.ts';

export interface PullOptions extends Selection {
  /** Lets nobody write, whatever the role may do. */
  isReadOnly?: boolean;
}

/** JavaScript's own classes, those that beanpath knows by name, and what the files import. */
const reservedClassNames = `
  Array BigInt Blob Boolean Date Error File Function Infinity Intl Iterator JSON Map Math NaN Number Object Promise
  Proxy Record Reflect RegExp Set String Symbol TypeError Uint8Array URL WeakMap WeakSet
  ColumnOrder Decimal Disabled Entity Format Hidden Property Related Title Tooltip Unique`
  .trim()
  .split(/\s+/);

/** Whether all tables start with a mark such as `tbl_` or `wp_`, which says nothing about any of them. */
function shareMark(names: readonly Words[]): boolean {
  const mark = names[0]?.[0] ?? '';
  return (
    names.length >= 5 && mark.length <= 3 && names.every((words) => words.length > 1 && words[0] === mark)
  );
}

/** A class for each table, with no fields yet. Where two want one name, tables and the default schema come first. */
function namedEntities(tables: readonly TableInfo[], info: DatabaseInfo, spell: Spell): EntityPlan[] {
  const start = shareMark(tables.filter(({ isView }) => !isView).map(({ name }) => spell(name))) ? 1 : 0;
  const wordsFor = ({ name, isView }: TableInfo): Words => spell(name).slice(isView ? 0 : start);
  const schemaOf = ({ schema }: TableInfo): Words => (schema === info.defaultSchema ? [] : wordsOf(schema!));
  const rank = (table: TableInfo): number =>
    Number(table.isView) * 2 + Number(table.schema !== info.defaultSchema);
  const classNames = new Names(reservedClassNames);
  const files = new Names(['domain', 'digits']);
  const entities = new Map<TableInfo, EntityPlan>();
  for (const table of [...tables].sort((a, b) => rank(a) - rank(b))) {
    const words = singular(wordsFor(table));
    const qualified = [...schemaOf(table), ...words];
    const wanted = [words, qualified, [...qualified, table.isView ? 'view' : 'record']];
    const className = classNames.take(...wanted.map(pascalCase));
    const path = [schemaOf(table), wordsOf(className)]
      .map((part) => part.join('-').slice(0, 80))
      .filter(Boolean);
    const file = `${files.take(path.join('/'), `${path.join('/')}-entity`)}.ts`;
    const key = keyOf(table).columns;
    entities.set(table, {
      table,
      className,
      words,
      isReserved: reservedClassNames.some((name) => name.toLowerCase() === words.join('')),
      file,
      key,
      fields: [],
      denied: new Set(),
      labelFields: [],
      notes: [],
    });
  }
  return tables.map((table) => entities.get(table)!);
}

const migrationLedgers =
  /^(_*(schema|prisma|django|knex|drizzle|sqlx)_migrations|ar_internal_metadata|alembic_version|flyway_schema_history|__EFMigrationsHistory|SequelizeMeta)$/;

/** Follows the grants, and says why where something else stands in the way. */
function restrict(entity: EntityPlan, isReadOnly: boolean): void {
  const { table, key, denied, notes } = entity;
  const { lack } = keyOf(table);
  if (lack) notes.push(`It is read-only, since ${lack}.`);
  for (const { name, may } of table.columns)
    if (!may.read) notes.push(`The column ${name} is left out, since the role may not read it.`);
  const needed = table.columns.filter(
    (column) => column.isRequired && !column.default && !column.generated && !isSearchIndex(column),
  );
  const allowed: Record<Operation, boolean> = {
    create: table.columns.some(({ may }) => may.insert) && needed.every(({ may }) => may.insert && may.read),
    edit: table.columns.some(({ may }) => may.update),
    delete: table.mayDelete,
  };
  const isLedger = migrationLedgers.test(table.name);
  if (isLedger) notes.push('It is read-only, since a migration tool keeps it.');
  for (const operation of ['create', 'edit', 'delete'] as const)
    if (isReadOnly || isLedger || key.length === 0 || !allowed[operation]) denied.add(operation);
  const secrets = needed.filter((column) => isSecret(table, column)).map(({ name }) => name);
  if (denied.has('create') || secrets.length === 0) return;
  denied.add('create');
  notes.push(
    `No record can be created until your code fills in what is required but hidden: ${secrets.join(', ')}.`,
  );
}

/** `warn` hears of the tables that get no class. */
export function planEntities(
  info: DatabaseInfo,
  options: PullOptions,
  warn: (text: string) => void,
): EntityPlan[] {
  const chosen = select(info, options, warn);
  // Two tables that are asked for bring along the one that joins them.
  const joins = joinTablesOf(options.tables?.length ? info.tables : chosen, chosen);
  const spell = spellerFor(info.tables);
  const tables = chosen.filter((table) => !joins.some((join) => join.table === table));
  const entities = namedEntities(tables, info, spell);
  const byTable = new Map(entities.map((entity) => [entity.table.id, entity]));
  for (const entity of entities) {
    restrict(entity, options.isReadOnly ?? false);
    const lists = joins.filter(({ from }) => from.target === entity.table.id);
    entity.fields = [...fieldsOf(entity, byTable), ...lists.map((join) => listField(entity, join, byTable))];
  }
  for (const entity of entities) {
    chooseLabel(entity);
    nameFields(entity, spell);
  }
  return entities;
}
