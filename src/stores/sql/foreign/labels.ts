/** A table of another application has no column for labels, so they are made as its rows are read. */
import { sql } from 'kysely';
import type { EntityType } from '../../../data/catalog.ts';
import { Decoder } from '../../../data/records/decode.ts';
import { addressText, groupBy } from '../../../data/records/stored-values.ts';
import type { Address, Row } from '../../../data/store.ts';
import { onceForEach } from '../../../model/once-for-each.ts';
import type { Key } from '../../../model/values/record-key.ts';
import { type Slot, slotsOf, type Term } from '../layout.ts';
import { columnList, type Fragment } from '../queries/query-table.ts';
import type { Dialect } from './dialects/dialect.ts';
import type { ForeignTable } from './foreign-table.ts';

export type LabelOf = (object: object) => string | undefined;

/** A label may show the values of records up to this many references away. */
const reach = 2;

/** What a label is put together from: fixed texts, and the values at some paths. */
interface Template {
  parts: (string | string[])[];
  /** The paths of the references that it has asked for. */
  references: Set<string>;
}

const blankOf = ({ class: type }: EntityType): object => Object.create(type.prototype as object) as object;

export class Labels {
  readonly #tableNamed: (name: string) => ForeignTable;
  readonly #labelOf: LabelOf;
  readonly #dialect: Dialect;

  constructor(tableNamed: (name: string) => ForeignTable, labelOf: LabelOf, dialect: Dialect) {
    this.#tableNamed = tableNamed;
    this.#labelOf = labelOf;
    this.#dialect = dialect;
  }

  /** The rows with the labels that their class gives them. */
  async addTo(table: ForeignTable, rows: readonly Row[]): Promise<Row[]> {
    const objects = new Map<string, object>();
    const objectAt = (address: Address): object => {
      const id = addressText(address);
      if (!objects.has(id)) objects.set(id, blankOf(this.#tableNamed(address.table).mapping.entity));
      return objects.get(id)!;
    };
    const decoder = new Decoder(objectAt, () => undefined);
    const { references } = this.#templateOf(table);
    const fill = async (from: ForeignTable, found: readonly Row[], prefix: string): Promise<void> => {
      const { entity, fields } = from.mapping;
      for (const { key, data } of found)
        decoder.fill(objectAt({ table: entity.name, key }), entity.shape, data);
      for (const field of fields) {
        if (field.kind !== 'reference' || !references.has(prefix + field.name)) continue;
        const target = this.#tableNamed(field.join.target);
        const keys = found.map(({ data }) => data[field.name] as Key | null).filter((key) => key !== null);
        const distinct = [...groupBy(keys, (key) => addressText({ table: '', key })).values()].map(
          ([key]) => key!,
        );
        await fill(target, await target.get(distinct), `${prefix}${field.name}.`);
      }
    };
    await fill(table, rows, '');
    return rows.map((row) => {
      const label = this.#labelOf(objectAt({ table: table.layout.name, key: row.key }));
      return { ...row, label: label ?? (table.isKeyless ? '' : [row.key].flat().join(', ')) };
    });
  }

  /** What labels are searched and sorted by: the values that they show, in their order. */
  slotOf(table: ForeignTable): Slot {
    const { parts } = this.#templateOf(table);
    const paths = parts.filter((part) => typeof part !== 'string');
    const keySlots = table.isKeyless ? [] : slotsOf(table.layout.key);
    const pieces: (string | Term)[] =
      paths.length > 0
        ? parts.map((part) => (typeof part === 'string' ? part : this.#valueAt(table, part)))
        : keySlots.flatMap(({ native }, index) => [index > 0 ? ', ' : '', native!.value]);
    const value: Term = (alias) => {
      const texts = pieces.map((piece) =>
        typeof piece === 'string'
          ? sql`cast(${piece} as text)`
          : sql`coalesce(cast(${piece(alias)} as text), '')`,
      );
      return sql`(${sql.join([sql`''`, ...texts], sql` || `)})`;
    };
    const only =
      paths.length === 0
        ? keySlots
        : paths.length === 1 && paths[0]!.length === 1
          ? slotsOf(table.layout.fields[paths[0]![0]!]!.form)
          : [];
    const single = only.length === 1 ? only[0]!.native : undefined;
    const folded: Term = (alias) => this.#dialect.fold(value(alias));
    return {
      name: 'label',
      type: 'string',
      native: {
        value,
        identity: value,
        folded,
        order: single?.order ?? folded,
        keepsOrder: single?.keepsOrder ?? true,
        isOrdered: false,
        cell: (text) => (typeof text === 'string' && !text.includes('\0') ? text : undefined),
      },
    };
  }

  #valueAt(table: ForeignTable, [name, ...rest]: readonly string[]): Term {
    const { form, target } = table.layout.fields[name!]!;
    if (rest.length === 0) return (form as Slot).native!.value;
    const other = this.#tableNamed(target!);
    const value = this.#valueAt(other, rest);
    return (alias): Fragment => {
      const own = `${alias}_of`;
      const isIt = sql`(${columnList(other.layout.key, own)}) = (${columnList(form, alias)})`;
      return sql`(select ${value(own)} from ${other.id} ${sql.id(own)} where ${isIt} limit 1)`;
    };
  }

  /** Asks for the label of a record each of whose values is the name of its path, and finds those names in it. */
  readonly #templateOf = onceForEach((table: ForeignTable): Template => {
    const [paths, references] = [[] as string[][], new Set<string>()];
    const probe = ({ mapping }: ForeignTable, path: readonly string[]): object => {
      const object = blankOf(mapping.entity);
      for (const field of mapping.fields) {
        const own = [...path, field.name];
        let value: unknown;
        const get = (): unknown => {
          if (field.kind === 'through' || (field.kind === 'value' && field.reading.isList)) return [];
          if (field.kind === 'value') return (value ??= `\0${paths.push(own) - 1}\0`);
          if (path.length >= reach) return undefined;
          references.add(own.join('.'));
          return (value ??= probe(this.#tableNamed(field.join.target), own));
        };
        Object.defineProperty(object, field.name, { get, enumerable: true, configurable: true });
      }
      return object;
    };
    const pieces = (this.#labelOf(probe(table, [])) ?? '').split('\0');
    const parts = pieces.map((piece, index) => (index % 2 === 0 ? piece : (paths[Number(piece)] ?? '')));
    return { parts: parts.filter((part) => part !== ''), references };
  });
}
