import { sql } from 'kysely';
import { isList } from '../../../../data/records/stored-values.ts';
import type { Stored } from '../../../../data/store.ts';
import type { Database } from '../../database.ts';
import type { Native, Term } from '../../layout.ts';
import type { Fragment } from '../../queries/query-table.ts';
import { fromText, type Meaning, type Reading, readJsonList, toText } from '../readings.ts';
import type { ColumnInfo, TableInfo } from '../schema/description.ts';
import { columnsOfConstraint, type Dialect, type Objection } from './dialect.ts';

const uuid = /^[0-9a-f]{8}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{12}$/;

const asText = (value: Fragment): Fragment => sql`cast(${value} as text)`;

/** Money has no fixed text form, and a cast would add `/32` to an address. */
function plain(value: Fragment, { baseType }: ColumnInfo, suffix = ''): Fragment {
  if (baseType === 'inet' && !suffix) return sql`abbrev(${value})`;
  return baseType === 'money' ? sql`cast(${value} as numeric${sql.raw(suffix)})` : value;
}

const inUtc = (value: Fragment, { kind }: ColumnInfo): Fragment =>
  kind === 'instant' ? sql`(${value} at time zone 'UTC')` : value;

const localText = (value: Fragment): Fragment => sql`replace(${asText(value)}, ' ', 'T')`;

function valueAs(as: Meaning, value: Fragment, column: ColumnInfo): Fragment {
  switch (as) {
    case 'number':
      // A `real` has other digits as a double than as text.
      return sql`cast(${column.bits === 32 && column.kind === 'float' ? asText(value) : plain(value, column)} as double precision)`;
    case 'decimal':
      return sql`cast(${value} as numeric)`;
    case 'bigint':
    case 'boolean':
    case 'day':
      return value;
    case 'instant':
      return column.kind === 'local' ? sql`(${value} at time zone 'UTC')` : value;
    case 'local':
      return localText(value);
    case 'moment':
      return sql`(${localText(inUtc(value, column))} || 'Z')`;
    default:
      return asText(plain(value, column));
  }
}

/** The type in which a column can be compared with a parameter, and which texts that takes. Without one, it is compared as text. */
function comparison({
  as,
  column,
}: Reading): { castTo: string; takes?: (text: string) => boolean } | undefined {
  const { kind, baseType, bits } = column;
  if (kind === 'integer')
    return {
      castTo: 'bigint',
      takes: (text) => /^-?\d+$/.test(text) && BigInt.asIntN(64, BigInt(text)) === BigInt(text),
    };
  if (kind === 'uuid') return { castTo: 'uuid', takes: (text) => uuid.test(text.toLowerCase()) };
  if (kind === 'decimal' && baseType !== 'money')
    return { castTo: 'numeric', takes: (text) => /^-?\d+(\.\d+)?$/.test(text) };
  if (kind === 'day') return { castTo: 'date', takes: (text) => toText(text, 'day') !== undefined };
  if (baseType === 'bpchar') return { castTo: 'bpchar' };
  if (as === 'text' || as === 'json' || as === 'bytes') return undefined;
  if (kind === 'float') return bits === 64 ? { castTo: 'double precision' } : undefined;
  const castTo = { boolean: 'boolean', time: 'time', local: 'timestamp', instant: 'timestamptz' }[
    kind as string
  ];
  return castTo === undefined ? undefined : { castTo };
}

function nativeFor(reading: Reading, cell: Term, fold: Dialect['fold']): Omit<Native, 'keepsOrder'> {
  const { as, column } = reading;
  const value: Term = (alias) => valueAs(as, cell(alias), column);
  const own = comparison(reading);
  const isNumeric = as === 'number' || as === 'decimal';
  const castTo = own?.castTo ?? (isNumeric ? (as === 'number' ? 'double precision' : 'numeric') : 'text');
  const isText = column.kind === 'text';
  // `citext` has its own idea of what is equal, and its index knows no other.
  const isCaseless = column.baseType === 'citext';
  const identity = own || isCaseless ? cell : value;
  return {
    value,
    identity,
    order: isText || (column.isIndexed && column.kind === 'enum') ? cell : identity,
    folded: ['text', 'time', 'local', 'moment', 'json'].includes(as)
      ? (alias) => fold(value(alias))
      : undefined,
    castTo: isCaseless ? column.declaredType : castTo,
    isOrdered: as !== 'text' && castTo !== 'text' && !isText,
    cell(given) {
      const text = toText(given, as);
      return text !== undefined && (own?.takes?.(text) ?? true) ? text : undefined;
    },
  };
}

function readArray(items: unknown, as: Meaning): Stored {
  if (Array.isArray(items)) return items.map((item) => readArray(item, as));
  return items === null ? null : fromText(items as string, as);
}

function parameterFor(value: Stored, { column, as, isList: isMany }: Reading, old: string | null): unknown {
  if (!column.isArray) return toText(value, isMany ? 'json' : as, old ?? undefined);
  const items = isList(value) ? value.map((item) => (item === null ? null : toText(item, as))) : [undefined];
  return items.includes(undefined) ? undefined : items;
}

const familyOf = ({ kind }: ColumnInfo): string =>
  ['integer', 'decimal', 'float'].includes(kind) ? 'number' : kind;

function likeTarget(value: Fragment, own: ColumnInfo, target: ColumnInfo): Fragment {
  if (familyOf(own) === familyOf(target)) return value;
  const [pattern, type] = target.kind === 'uuid' ? [uuid.source, 'uuid'] : ['^-?[0-9]{1,18}$', 'bigint'];
  if (target.kind !== 'uuid' && target.kind !== 'integer') return asText(value);
  return sql`case when ${asText(value)} ~* ${sql.lit(pattern)} then cast(${asText(value)} as ${sql.raw(type)}) end`;
}

/** As model/text/fold.ts. `collation` knows the case of every script, where the database has such a one. */
function folding(isUnicode: boolean, collation: string | null): Dialect['fold'] {
  return (text) => {
    const bytes = sql`(${text}) collate "C"`;
    if (!isUnicode) return sql`lower(${bytes})`;
    const lowered = sql`lower(normalize(${text}, NFKD) collate ${sql.id(collation ?? 'default')})`;
    const bare = sql`translate(regexp_replace(${lowered}, E'[\\u0300-\\u036f]', '', 'g'), 'øłđðıς', 'olddiσ')`;
    const spelled = sql`normalize(replace(replace(replace(${bare}, 'ß', 'ss'), 'æ', 'ae'), 'œ', 'oe'), NFC)`;
    return sql`case when octet_length(${text}) = length(${text}) then lower(${bytes}) else ${spelled} collate "C" end`;
  };
}

function objectionIn(error: unknown, table: TableInfo | undefined): Objection | undefined {
  const {
    code = '',
    constraint,
    column,
    message,
    where,
    table: blamed,
  } = error as Record<string, string | undefined>;
  const columns = column && blamed ? [column] : columnsOfConstraint(table, constraint);
  const [named, said] = [
    { columns, detail: constraint ?? message! },
    { columns, detail: message! },
  ];
  if (code === '42501' || code === '25006') return { kind: 'denied', ...said };
  if (code === '23505') return { kind: 'unique', ...named };
  if (code === '23502') return { kind: 'required', ...said, columns: column ? [column] : [] };
  if (code === '23503' || code === '23001') return { kind: 'reference', ...named };
  if (code.startsWith('23') && constraint) return { kind: 'check', ...named };
  // A function may raise any code.
  if (/at RAISE|at ASSERT/.test(where ?? '') || code.startsWith('P0')) return { kind: 'trigger', ...said };
  return /^2[23]|^44/.test(code) ? { kind: 'value', ...said } : undefined;
}

export async function postgresDialect(database: Database): Promise<Dialect> {
  const [abilities] = await database.run<{ encoding: string; collation: string | null }>(sql`
    select current_setting('server_encoding') as encoding,
      (select max(cast(collname as text)) from pg_collation where collname in ('und-x-icu', 'pg_c_utf8')) as collation`);
  const fold = folding(abilities!.encoding === 'UTF8', abilities!.collation);
  return {
    raw(value, column) {
      if (column.isArray) return asText(sql`to_json(cast(${plain(value, column, '[]')} as text[]))`);
      return column.kind === 'bytes'
        ? sql`chr(92) || 'x' || encode(${value}, 'hex')`
        : asText(plain(value, column));
    },
    read(raw, { column, as, isList: isMany }) {
      if (column.isArray) return readArray(JSON.parse(raw), as);
      return isMany ? readJsonList(raw, as) : fromText(raw, as);
    },
    needsExample: () => false,
    parameterFor,
    parameterOf: (raw, { isArray }) => (isArray && raw !== null ? JSON.parse(raw) : raw),
    native: (reading, cell) => nativeFor(reading, cell, fold),
    likeTarget,
    fold,
    itemsOf(list, { isArray }, alias) {
      const json = sql`cast(${list} as jsonb)`;
      const items = isArray
        ? sql`unnest(${list})`
        : sql`jsonb_array_elements_text(case when jsonb_typeof(${json}) = 'array' then ${json} end)`;
      return sql`${items} ${sql.id(alias)}(value)`;
    },
    gather: (raws, order) => asText(sql`json_agg(json_build_array(${sql.join(raws)}) order by ${order})`),
    digest: (raws, salt) =>
      sql`cast(cast('x' || left(md5(${sql.lit(salt)} || ${asText(sql`row(${sql.join(raws)})`)}), 13) as bit(52)) as bigint)`,
    locking: (alias) => sql`for no key update of ${sql.id(alias)}`,
    begin: async () => [database.begin, "set local lock_timeout = '5s'"],
    settle: ['set constraints all immediate', 'set constraints all deferred'],
    inserted: () => ({ alias: 'r', clause: sql`as r` }),
    overriding: sql`overriding system value`,
    async sizeOf(_, id) {
      const [found] = await database.run<Record<string, [{ Plan: { 'Plan Rows': number } }]>>(
        sql`explain (format json) select 1 from ${id}`,
      );
      return found!['QUERY PLAN']![0].Plan['Plan Rows'];
    },
    isDrift: (error) => ['42703', '42P01'].includes((error as { code?: string }).code ?? ''),
    objectionIn,
  };
}
