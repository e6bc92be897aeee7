/** The rows of `pg_catalog`. Unlike `information_schema`, it shows keys to a role that may only read. */
import { type RawBuilder, sql } from 'kysely';
import type { Database } from '../../database.ts';

export interface RelationRow {
  oid: number;
  schema: string;
  name: string;
  kind: 'r' | 'p' | 'f' | 'v' | 'm';
  parent: number | null;
  /** Whether it belongs to an extension. */
  isInternal: boolean;
  isPopulated: boolean;
  isRouted: boolean;
  mayUseSchema: boolean;
  mayDelete: boolean;
  comment: string | null;
}

export interface ColumnRow {
  relation: number;
  number: number;
  name: string;
  type: number;
  modifier: number;
  declaredType: string;
  isRequired: boolean;
  identity: '' | 'a' | 'd';
  isComputed: boolean;
  default: string | null;
  read: boolean;
  insert: boolean;
  update: boolean;
  comment: string | null;
}

export interface TypeRow {
  oid: number;
  name: string;
  /** Of a domain. */
  base: number | null;
  /** Of an array. */
  item: number | null;
  modifier: number;
  isRequired: boolean;
  default: string | null;
  labels: string[] | null;
  checks: string[] | null;
}

export interface ConstraintRow {
  relation: number;
  name: string;
  kind: 'c' | 'f' | 'x';
  columns: number[] | null;
  target: number;
  targetColumns: number[] | null;
  onDelete: string;
  /** Of a check that all rows pass. */
  check: string | null;
}

export interface IndexRow {
  relation: number;
  name: string;
  isPrimary: boolean;
  isUnique: boolean;
  isWhole: boolean;
  isOrdered: boolean;
  /** Zero stands for an expression. */
  columns: number[];
  /** The columns that its expressions use. */
  used: number[] | null;
}

export interface Catalog {
  relations: RelationRow[];
  columns: ColumnRow[];
  types: TypeRow[];
  constraints: ConstraintRow[];
  indexes: IndexRow[];
}

const relationsOfUsers = sql`
  pg_catalog.pg_class c join pg_catalog.pg_namespace n on n.oid = c.relnamespace
    and c.relkind in ('r', 'p', 'f', 'v', 'm') and n.nspname !~ '^pg_' and n.nspname <> 'information_schema'`;

const relations = sql`
  select c.oid, n.nspname as schema, c.relname as name, c.relkind as kind, c.relispopulated as "isPopulated",
    (select min(inhparent) from pg_catalog.pg_inherits where inhrelid = c.oid and inhseqno = 1) as parent,
    exists (select from pg_catalog.pg_depend where deptype = 'e' and classid = 'pg_class'::regclass and objid = c.oid)
      or exists (
        select from pg_catalog.pg_depend where deptype = 'e' and classid = 'pg_namespace'::regclass and objid = n.oid
      ) as "isInternal",
    exists (select from pg_catalog.pg_rewrite where ev_class = c.oid and ev_type = '3')
      or c.relkind = 'r' and c.relhassubclass
        -- The bits of a trigger that runs for each row, before an insert.
        and exists (select from pg_catalog.pg_trigger where tgrelid = c.oid and tgtype & 7 = 7) as "isRouted",
    has_schema_privilege(n.oid, 'usage') as "mayUseSchema",
    has_table_privilege(c.oid, 'delete') as "mayDelete",
    d.description as comment
  from ${relationsOfUsers}
    left join pg_catalog.pg_description d on d.classoid = 'pg_class'::regclass and d.objoid = c.oid and d.objsubid = 0`;

const columns = sql`
  select c.oid as relation, a.attnum as number, a.attname as name, a.atttypid as type, a.atttypmod as modifier,
    format_type(a.atttypid, a.atttypmod) as "declaredType", a.attnotnull as "isRequired",
    a.attidentity as identity, a.attgenerated <> '' as "isComputed", pg_get_expr(f.adbin, f.adrelid) as "default",
    has_column_privilege(c.oid, a.attnum, 'select') as read,
    has_column_privilege(c.oid, a.attnum, 'insert') as insert,
    has_column_privilege(c.oid, a.attnum, 'update') as update,
    d.description as comment
  from ${relationsOfUsers}
    join pg_catalog.pg_attribute a on a.attrelid = c.oid and a.attnum > 0 and not a.attisdropped
    left join pg_catalog.pg_attrdef f on f.adrelid = c.oid and f.adnum = a.attnum
    left join pg_catalog.pg_description d
      on d.classoid = 'pg_class'::regclass and d.objoid = c.oid and d.objsubid = a.attnum
  order by a.attnum`;

const types = sql`
  select t.oid, t.typname as name, nullif(t.typbasetype, 0) as base, t.typtypmod as modifier,
    case when t.typinput = 'array_in'::regproc then t.typelem end as item,
    t.typnotnull as "isRequired", pg_get_expr(t.typdefaultbin, 0) as "default",
    case when t.typtype = 'e' then (
      select coalesce(json_agg(enumlabel order by enumsortorder), '[]') from pg_catalog.pg_enum where enumtypid = t.oid
    ) end as labels,
    case when t.typtype = 'd' then (
      select json_agg(pg_get_constraintdef(oid) order by conname) from pg_catalog.pg_constraint
      where contypid = t.oid and contype = 'c' and convalidated
    ) end as checks
  from pg_catalog.pg_type t`;

const constraints = sql`
  select c.oid as relation, k.conname as name, k.contype as kind, to_json(k.conkey) as columns,
    k.confrelid as target, to_json(k.confkey) as "targetColumns", k.confdeltype as "onDelete",
    case when k.contype = 'c' and k.convalidated then pg_get_constraintdef(k.oid) end as "check"
  from ${relationsOfUsers} join pg_catalog.pg_constraint k on k.conrelid = c.oid and k.contype in ('c', 'f', 'x')
  order by k.conparentid <> 0, k.conname, c.relname`;

const indexes = sql`
  select c.oid as relation, x.relname as name, i.indisprimary as "isPrimary", i.indisunique as "isUnique",
    i.indpred is null and i.indisvalid as "isWhole", m.amname = 'btree' as "isOrdered",
    to_json((i.indkey::int2[])[0:i.indnkeyatts - 1]) as columns,
    case when i.indexprs is not null then (
      select json_agg(refobjsubid order by refobjsubid) from pg_catalog.pg_depend
      where classid = 'pg_class'::regclass and objid = x.oid and refobjid = c.oid and refobjsubid > 0
    ) end as used
  from ${relationsOfUsers}
    join pg_catalog.pg_index i on i.indrelid = c.oid
    join pg_catalog.pg_class x on x.oid = i.indexrelid
    join pg_catalog.pg_am m on m.oid = x.relam
  order by x.relname`;

/** Five queries, however many tables there are. It must run within a transaction. */
export async function readCatalog(database: Database): Promise<Catalog> {
  const rowsOf = <Row>(query: RawBuilder<unknown>): Promise<Row[]> => database.run<Row>(query);
  return {
    relations: await rowsOf(relations),
    columns: await rowsOf(columns),
    types: await rowsOf(types),
    constraints: await rowsOf(constraints),
    indexes: await rowsOf(indexes),
  };
}
