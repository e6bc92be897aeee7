/** What a database of another application holds, in terms that are the same for every dialect. */

/** What a column's values are. A domain is its base type. */
export type ValueKind =
  | 'text'
  /** Any whole number. `bits` tells how large. */
  | 'integer'
  | 'float'
  | 'decimal'
  | 'boolean'
  | 'day'
  /** A time of day, without a zone. */
  | 'time'
  /** A day and a time, without a zone. */
  | 'local'
  | 'instant'
  | 'uuid'
  | 'enum'
  | 'json'
  | 'bytes'
  /** Anything else, which is read and written in its text form. */
  | 'other';

export interface ColumnInfo {
  name: string;
  /** Of an array, that of its items. */
  kind: ValueKind;
  isArray: boolean;
  /** As the database names it, for people: `character varying(45)`, `mpaa_rating`, `tsvector`. */
  declaredType: string;
  /** The name of the type behind all domains, without a size, in small letters: `bpchar`, `int4`, `citext`, `money`. */
  baseType: string;
  isRequired: boolean;
  /** Of an integer: 16, 32 or 64. Of a float: 32 or 64. */
  bits?: number;
  /** Of an integer in SQLite: whether values have been seen that a JavaScript number cannot hold. */
  isSeenLarge?: boolean;
  /** The most characters of a text. */
  length?: number;
  /** The digits of a decimal: all, and those after the point. */
  precision?: number;
  scale?: number;
  /** Those of an enum, or of a check that allows just some texts. */
  labels?: readonly string[];
  /** A constant is given in the text form of its type, with `true` and `false` for a boolean. Any other default is SQL. */
  default?: { literal: string } | { expression: string };
  /** `counter`: an identity, a serial or SQLite's row id. `computed`: a generated column. */
  generated?: 'counter' | 'computed';
  /** Whether a statement must say so to write this counter: GENERATED ALWAYS. */
  isAlways?: boolean;
  /** Whether a whole index starts with it. */
  isIndexed: boolean;
  /** What the connected role may do with it. */
  may: { read: boolean; insert: boolean; update: boolean };
  comment?: string;
}

/** A primary key, or a unique constraint or index that covers all rows and has plain columns only. */
export interface UniqueInfo {
  name: string;
  columns: readonly string[];
}

export interface ForeignKeyInfo {
  name: string;
  /** Paired by position with `targetColumns`. All names are spelled as their tables spell them. */
  columns: readonly string[];
  /** The `id` of a table, which need not be among those described. */
  target: string;
  targetColumns: readonly string[];
  onDelete: 'restrict' | 'cascade' | 'set null' | 'set default';
}

export interface TableInfo {
  /** As `@Entity({ table })` names it: the name alone in the default schema, and else `schema.name`. See `tableId`. */
  id: string;
  /** Undefined in SQLite. */
  schema?: string;
  name: string;
  /** Partitions and tables that inherit are not described. A materialized view is a view. */
  isView: boolean;
  /** Whether rules, or triggers and tables that inherit from it, may send a new row elsewhere. */
  isRouted: boolean;
  columns: readonly ColumnInfo[];
  primaryKey?: UniqueInfo;
  /** Without the primary key. */
  uniques: readonly UniqueInfo[];
  /** With those that only its partitions or heirs have. */
  foreignKeys: readonly ForeignKeyInfo[];
  /** The columns of each check, and of each unique index that is not among `uniques`, by its name. */
  constraints: ReadonlyMap<string, readonly string[]>;
  mayDelete: boolean;
  comment?: string;
}

export interface DatabaseInfo {
  dialect: 'postgres' | 'sqlite';
  /** The schema whose tables need no qualifier: `public`. Undefined in SQLite. */
  defaultSchema?: string;
  /** Sorted by `id`. It includes tables of which the role may read nothing. */
  tables: readonly TableInfo[];
  /** What exists but cannot be read, such as a broken view. */
  unreadable: readonly { id: string; reason: string }[];
}

/** A name with a dot or a double quote is written in double quotes, as in SQL. */
export const tableId = (schema: string | undefined, name: string): string =>
  [...(schema === undefined ? [] : [schema]), name]
    .map((part) => (/[."]/.test(part) ? `"${part.replaceAll('"', '""')}"` : part))
    .join('.');
