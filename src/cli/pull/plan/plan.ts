/** What `pull` means to write, before it is text. */
import type {
  ColumnInfo,
  ForeignKeyInfo,
  TableInfo,
} from '../../../stores/sql/foreign/schema/description.ts';
import type { Words } from './names.ts';

interface FieldBase {
  name: string;
  isDisabled: boolean;
}

export interface ValueField extends FieldBase {
  kind: 'value';
  column: ColumnInfo;
  isKey: boolean;
  /** A part of the key that a new record gets without the user. */
  isAssigned: boolean;
  hidden?: 'secret' | 'index';
}

export interface ReferenceField extends FieldBase {
  kind: 'reference';
  foreignKey: ForeignKeyInfo;
  columns: readonly ColumnInfo[];
  target: EntityPlan;
  isKey: boolean;
  isOptional: boolean;
  onDelete?: 'cascade' | 'unlink';
}

export interface ListField extends FieldBase {
  kind: 'list';
  join: JoinTable;
  target: EntityPlan;
}

export type Field = ValueField | ReferenceField | ListField;

export interface JoinTable {
  table: TableInfo;
  /** Leads to the table whose class has the list. */
  from: ForeignKeyInfo;
  to: ForeignKeyInfo;
}

/** Texts, and paths through references to a value. */
export type Template = readonly (string | readonly Field[])[];

export type Operation = 'create' | 'edit' | 'delete';

export interface EntityPlan {
  table: TableInfo;
  className: string;
  /** What one record is called. */
  words: Words;
  /** Whether its name would be that of one of JavaScript's or beanpath's own classes. */
  isReserved: boolean;
  /** From the folder of `domain.ts`. */
  file: string;
  /** Columns. Without any, the records are read-only. */
  key: readonly string[];
  fields: Field[];
  denied: Set<Operation>;
  /** The body of `title()`, where no convention gives a good label. */
  title?: Template;
  /** The fields of the entity itself that its label shows. */
  labelFields: readonly Field[];
  /** Comments on what the class leaves out or forbids. */
  notes: string[];
}

export const columnsOf = (field: Field): readonly ColumnInfo[] =>
  field.kind === 'value' ? [field.column] : field.kind === 'reference' ? field.columns : [];

export const keyFieldsOf = ({ key, fields }: EntityPlan): Field[] =>
  key.map((name) =>
    fields.find((field) => field.kind !== 'list' && field.isKey && columnsOf(field)[0]!.name === name)!,
  );

export const isWritable = ({ denied }: EntityPlan): boolean => !denied.has('create') || !denied.has('edit');
