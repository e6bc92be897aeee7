/** The terms from which fields, keys and references are read. A reference has the form of its target's key. */
import { sql } from 'kysely';
import type { Stored } from '../../../data/store.ts';
import type { Form, Slot, Term } from '../layout.ts';
import type { Fragment } from '../queries/query-table.ts';
import { type Dialect, type Raw, slotTypeOf } from './dialects/dialect.ts';
import { columnsOf, type FieldMapping, type Join, type Mapping } from './mapping.ts';
import type { Reading } from './readings.ts';
import type { ColumnInfo, TableInfo } from './schema/description.ts';

export const idOf = ({ schema, name }: TableInfo): Fragment =>
  schema === undefined ? sql.id(name) : sql.id(schema, name);

/** One value. */
export interface Leaf {
  reading: Reading;
  cell: Term;
  /** The column of the row itself that it is, if it is no more than that. */
  own: ColumnInfo | undefined;
  slot: Slot;
}

export type Tree = Leaf | Tree[];

export const leavesOf = (tree: Tree): Leaf[] => (Array.isArray(tree) ? tree.flatMap(leavesOf) : [tree]);

export const formOf = (tree: Tree): Form => (Array.isArray(tree) ? tree.map(formOf) : tree.slot);

/** Takes the raws of a tree's leaves off the front of a list. Where one of several is empty, so is the whole. */
export function readKey(tree: Tree, raws: Raw[], dialect: Dialect): Stored {
  if (Array.isArray(tree)) {
    const parts = tree.map((part) => readKey(part, raws, dialect));
    return parts.includes(null) ? null : parts;
  }
  const raw = raws.shift() ?? null;
  return raw === null ? null : dialect.read(raw, tree.reading);
}

const digestColumn: ColumnInfo = {
  name: 'digest',
  kind: 'integer',
  isArray: false,
  declaredType: 'bigint',
  baseType: 'int8',
  isRequired: true,
  isIndexed: false,
  may: { read: true, insert: false, update: false },
};

export class KeyForms {
  readonly #mappings: ReadonlyMap<string, Mapping>;
  readonly #dialect: Dialect;
  readonly #salt: string;
  readonly #known = new Map<object, Tree>();
  #count = 0;

  constructor(mappings: readonly Mapping[], dialect: Dialect, salt: string) {
    this.#mappings = new Map(mappings.map((mapping) => [mapping.entity.name, mapping]));
    this.#dialect = dialect;
    this.#salt = salt;
  }

  /** The key of an entity. */
  of(name: string): Tree {
    const mapping = this.#mappings.get(name)!;
    return this.#once(mapping, () => {
      const { entity, fields } = mapping;
      if (entity.shape.entity!.isKeyless) return this.#digestOf(mapping);
      const parts = entity.table.key.map((part) =>
        this.ofField(fields.find((field) => field.name === part)!),
      );
      return parts.length === 1 ? parts[0]! : parts;
    });
  }

  ofField(field: FieldMapping): Tree {
    if (field.kind === 'value') return this.#once(field, () => this.leaf(field.reading));
    return this.ofJoin(field.kind === 'reference' ? field.join : field.to);
  }

  /** The key of the record that some columns point at. */
  ofJoin(join: Join): Tree {
    const convert = (tree: Tree, leaves: readonly Leaf[]): Tree =>
      Array.isArray(tree)
        ? tree.map((part) => convert(part, leaves))
        : this.#pointingAt(tree, join, leaves.indexOf(tree));
    return this.#once(join, () => convert(this.of(join.target), leavesOf(this.of(join.target))));
  }

  /** The terms of the target that the columns of a join equal, by position. */
  targetsOf({ target, targetColumns }: Join): { cell: Term; column: ColumnInfo }[] {
    const { columns } = this.#mappings.get(target)!.table;
    return (
      targetColumns?.map((name) => ({
        cell: (alias) => sql.id(alias, name),
        column: columns.find((each) => each.name === name)!,
      })) ?? leavesOf(this.of(target)).map(({ cell, reading }) => ({ cell, column: reading.column }))
    );
  }

  /** Without `cell`, it is the column of the reading. */
  leaf(reading: Reading, cell?: Term, own = cell ? undefined : reading.column): Leaf {
    const { column, as } = reading;
    const term = cell ?? ((alias) => sql.id(alias, column.name));
    const native = {
      ...this.#dialect.native(reading, term),
      keepsOrder: column.isRequired || column.isIndexed,
    };
    return { reading, cell: term, own, slot: { name: `k${this.#count++}`, type: slotTypeOf(as), native } };
  }

  /** One part of a target's key: a column of the join or, where that leads to other columns, what the target's row has. */
  #pointingAt(part: Leaf, join: Join, place: number): Leaf {
    const { columns, target, targetColumns } = join;
    const dialect = this.#dialect;
    const own = columns[targetColumns ? targetColumns.indexOf(part.own?.name ?? '') : place];
    const { column } = part.reading;
    if (own) {
      const like = { ...column, name: own.name, isRequired: own.isRequired, isIndexed: own.isIndexed };
      return this.leaf(
        { ...part.reading, column: like },
        (alias) => dialect.likeTarget(sql.id(alias, own.name), own, column),
        own,
      );
    }
    const targets = this.targetsOf(join);
    return this.leaf(
      { ...part.reading, column: { ...column, isRequired: false, isIndexed: false } },
      (alias) => {
        const other = `${alias}_to`;
        const pairs = columns.map(
          ({ name }, index) => sql`${targets[index]!.cell(other)} = ${sql.id(alias, name)}`,
        );
        const from = sql`${idOf(this.#mappings.get(target)!.table)} ${sql.id(other)}`;
        return sql`(select ${part.cell(other)} from ${from} where ${sql.join(pairs, sql` and `)} limit 1)`;
      },
    );
  }

  #digestOf({ fields }: Mapping): Leaf {
    const columns = [...new Set(fields.flatMap(columnsOf))];
    return this.leaf({ column: digestColumn, as: 'number', isList: false }, (alias) =>
      this.#dialect.digest(
        columns.map((column) => this.#dialect.raw(sql.id(alias, column.name), column)),
        this.#salt,
      ),
    );
  }

  #once(of: object, make: () => Tree): Tree {
    if (!this.#known.has(of)) this.#known.set(of, make());
    return this.#known.get(of)!;
  }
}
