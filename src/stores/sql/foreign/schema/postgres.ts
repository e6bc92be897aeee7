import type { Database } from '../../database.ts';
import {
  type DatabaseInfo,
  type ForeignKeyInfo,
  tableId,
  type TableInfo,
  type UniqueInfo,
} from './description.ts';
import {
  type Catalog,
  type ColumnRow,
  type ConstraintRow,
  type IndexRow,
  readCatalog,
  type RelationRow,
  type TypeRow,
} from './postgres-catalog.ts';
import { postgresColumn } from './postgres-columns.ts';

const defaultSchema = 'public';

const deleteRules: Record<string, ForeignKeyInfo['onDelete']> = {
  c: 'cascade',
  n: 'set null',
  d: 'set default',
};

const idOf = ({ schema, name }: RelationRow): string =>
  tableId(schema === defaultSchema ? undefined : schema, name);

const isPlainKey = ({ isUnique, isWhole, columns }: IndexRow): boolean =>
  isUnique && isWhole && !columns.includes(0);

function grouped<Row>(rows: readonly Row[], keyOf: (row: Row) => number): Map<number, Row[]> {
  const groups = new Map<number, Row[]>();
  for (const row of rows) {
    const key = keyOf(row);
    if (groups.has(key)) groups.get(key)!.push(row);
    else groups.set(key, [row]);
  }
  return groups;
}

/** Puts the catalog's rows together. What a partition or an heir has counts for the table at the top. */
class Tables {
  readonly #relations: Map<number, RelationRow>;
  readonly #types: Map<number, TypeRow>;
  readonly #columns: Map<number, ColumnRow[]>;
  readonly #constraints: Map<number, ConstraintRow[]>;
  readonly #indexes: Map<number, IndexRow[]>;

  constructor({ relations, types, columns, constraints, indexes }: Catalog) {
    this.#relations = new Map(relations.map((row) => [row.oid, row]));
    this.#types = new Map(types.map((row) => [row.oid, row]));
    this.#columns = grouped(columns, ({ relation }) => relation);
    this.#constraints = grouped(constraints, ({ relation }) => this.#topOf(relation));
    this.#indexes = grouped(indexes, ({ relation }) => this.#topOf(relation));
  }

  describe(relation: RelationRow): TableInfo {
    const { oid, mayUseSchema } = relation;
    const constraints = this.#constraints.get(oid) ?? [];
    const indexes = this.#indexes.get(oid) ?? [];
    const ownIndexes = indexes.filter((index) => index.relation === oid);
    const keys = ownIndexes.filter(isPlainKey);
    const asUnique = ({ name, columns }: IndexRow): UniqueInfo => ({
      name,
      columns: this.#names(oid, columns),
    });
    const checksOf = ({ number }: ColumnRow): string[] =>
      constraints.flatMap(({ relation: of, columns, check }) =>
        of === oid && check && columns?.length === 1 && columns[0] === number ? [check] : [],
      );
    const startsIndex = ({ number }: ColumnRow): boolean =>
      ownIndexes.some(({ isWhole, isOrdered, columns }) => isWhole && isOrdered && columns[0] === number);
    const others = [
      ...constraints,
      ...indexes
        .filter((index) => index.isUnique && !keys.includes(index))
        .map((index) => ({ ...index, columns: [...new Set([...index.columns, ...(index.used ?? [])])] })),
    ];
    return {
      id: idOf(relation),
      schema: relation.schema,
      name: relation.name,
      isView: relation.kind === 'v' || relation.kind === 'm',
      isRouted: relation.isRouted,
      columns: (this.#columns.get(oid) ?? []).map((row) =>
        postgresColumn(row, this.#types, {
          checks: checksOf(row),
          isIndexed: startsIndex(row),
          mayUseSchema,
        }),
      ),
      primaryKey: keys.filter(({ isPrimary }) => isPrimary).map(asUnique)[0],
      uniques: keys.filter(({ isPrimary }) => !isPrimary).map(asUnique),
      foreignKeys: this.#foreignKeys(oid, constraints),
      constraints: new Map(others.map((each) => [each.name, this.#names(each.relation, each.columns)])),
      mayDelete: mayUseSchema && relation.mayDelete,
      comment: relation.comment ?? undefined,
    };
  }

  #foreignKeys(oid: number, constraints: readonly ConstraintRow[]): ForeignKeyInfo[] {
    const found = new Map<string, ForeignKeyInfo>();
    const has = (table: number, names: string[]): boolean =>
      names.every((name) => this.#columns.get(table)?.some((column) => column.name === name));
    for (const row of constraints.filter(({ kind }) => kind === 'f')) {
      const target = this.#relations.get(this.#topOf(row.target));
      const columns = this.#names(row.relation, row.columns);
      const targetColumns = this.#names(row.target, row.targetColumns);
      const identity = JSON.stringify([columns, target?.oid, targetColumns]);
      if (!target || found.has(identity) || !has(oid, columns) || !has(target.oid, targetColumns)) continue;
      const onDelete = deleteRules[row.onDelete] ?? 'restrict';
      found.set(identity, { name: row.name, columns, target: idOf(target), targetColumns, onDelete });
    }
    return [...found.values()];
  }

  #topOf(oid: number): number {
    const parent = this.#relations.get(oid)?.parent;
    return parent ? this.#topOf(parent) : oid;
  }

  #names(oid: number, numbers: readonly number[] | null): string[] {
    const columns = this.#columns.get(oid) ?? [];
    return (numbers ?? []).flatMap((wanted) => columns.find(({ number }) => number === wanted)?.name ?? []);
  }
}

export async function describePostgres(database: Database): Promise<DatabaseInfo> {
  const catalog = await readCatalog(database);
  const tables = new Tables(catalog);
  const relations = catalog.relations.filter(({ parent, isInternal }) => !parent && !isInternal);
  return {
    dialect: 'postgres',
    defaultSchema,
    tables: relations.filter(({ isPopulated }) => isPopulated).map((relation) => tables.describe(relation)),
    unreadable: relations
      .filter(({ isPopulated }) => !isPopulated)
      .map((relation) => ({ id: idOf(relation), reason: 'the materialized view has not been populated' })),
  };
}
