/** The questions of the documented routes, which ride in the address. */
import type { AggregateQuery } from '../../data/aggregate-query.ts';
import { checkAggregateForm, finishGroups, planAggregate, sortGroups } from '../../data/aggregate.ts';
import type { Catalog, EntityType } from '../../data/catalog.ts';
import { endOf, legsOf } from '../../data/legs.ts';
import { type Query, type QuerySetup, toStoreQuery } from '../../data/query.ts';
import { fromJson } from '../../data/records/json.ts';
import { isList } from '../../data/records/stored-values.ts';
import type { Data, Stored } from '../../data/records/stored.ts';
import type { Criteria } from '../../data/store-query.ts';
import { Refusal } from '../../model/text/language.ts';
import { findGroups } from '../reading/reads.ts';
import type { UserAccess } from '../reading/user-access.ts';
import { HttpRefusal } from './fault.ts';
import { parse, requests } from './requests.ts';

type Parameters = Readonly<Record<string, string | undefined>>;

const criteriaIn = ({ q, words, filter = '{}' }: Parameters): Query =>
  ({ search: q, words, filter: fromJson(JSON.parse(filter)) }) as Query;

const setupFor = (access: UserAccess): QuerySetup => ({
  ...access.newWorkspace().session.querySetup,
  isStrict: true,
});

/** A fault is told as `vague`, since the query's own message would offer the names of private fields. */
function read<T>(make: () => T, vague: string): T {
  try {
    return make();
  } catch (error) {
    if (error instanceof Refusal) throw new HttpRefusal(400, error.text, error.values);
    throw new HttpRefusal(400, vague);
  }
}

function isKeyOf({ table }: EntityType, key: Stored, catalog: Catalog): boolean {
  const parts = table.key.length === 1 ? [key] : key;
  if (!isList(parts) || parts.length !== table.key.length) return false;
  return table.key.every((name, index) => {
    const column = table.columns.get(name)!;
    const part = parts[index]!;
    if (column.type === 'reference') return isKeyOf(catalog.get(column.target), part, catalog);
    if (column.type === 'number' || column.type === 'bigint')
      return typeof part === 'number' || typeof part === 'bigint';
    return column.type !== 'string' || typeof part === 'string';
  });
}

/** A key of the wrong type matches nothing, which would look like an answer. */
function checkKeys(
  { runtime: { catalog } }: UserAccess,
  { table }: EntityType,
  { filter = [] }: Criteria,
): void {
  for (const condition of filter) {
    if (condition.test !== 'in' || condition.rollup) continue;
    const column = endOf(legsOf(table, condition.path, (name) => catalog.get(name).table)!.at(-1)!);
    if (column.type !== 'reference' || column.mixed) continue;
    if (condition.values.some((key) => key !== null && !isKeyOf(catalog.get(column.target), key, catalog)))
      throw new TypeError(`A filter on \`${condition.path.join('.')}\` needs a key of ${column.target}.`);
  }
}

/** As the body of a request to `find`. */
export function listQuery(access: UserAccess, entity: EntityType, given: Parameters): unknown {
  const { sort, offset = '0', limit = '50' } = given;
  const { locale: _, ...query } = read(() => {
    const made = toStoreQuery(
      entity,
      { ...criteriaIn(given), sort: sort?.split(',') ?? [] },
      setupFor(access),
    );
    checkKeys(access, entity, made);
    return made;
  }, 'The sort or the filter is malformed, or names what is not stored.');
  return { ...query, entity: entity.name, offset: Number(offset), limit: Number(limit) };
}

const aggregateParameters = ['by', 'values', 'filter', 'q', 'words', 'timeZone'];

/** The aggregate in an address. What is wrong with its form is told precisely. */
function aggregateIn(given: Parameters): AggregateQuery {
  const { by, values = '{"count":"count"}', timeZone } = given;
  try {
    const unknown = Object.keys(given).find((name) => !aggregateParameters.includes(name));
    if (unknown) throw new Error(`\`${unknown}\` is no parameter. Use ${aggregateParameters.join(', ')}.`);
    const query = {
      ...criteriaIn(given),
      by: by ? by.split(',') : [],
      values: JSON.parse(values) as AggregateQuery['values'],
      timeZone,
    };
    checkAggregateForm(query);
    return query;
  } catch (error) {
    throw new HttpRefusal(400, 'The aggregate is malformed: {message}', {
      message: (error as Error).message,
    });
  }
}

/** Groups as `Repository.aggregate` gives them, but with a reference as its key, by which it is also sorted. */
export async function groupsFor(access: UserAccess, entity: EntityType, given: Parameters): Promise<Data[]> {
  const asked = aggregateIn(given);
  const plan = read(() => {
    const made = planAggregate(entity, asked, setupFor(access));
    checkKeys(access, entity, made.query);
    return made;
  }, 'The groups, the figures or the filter are malformed, name what is not stored, or do not fit its type.');
  const { locale: _, ...query } = plan.query;
  const groups = finishGroups(
    plan,
    await findGroups(access, entity, parse(requests.aggregate, { ...query, entity: entity.name })),
  );
  return sortGroups(groups, plan, () => '').map((group) => ({ by: group.by, ...group.values }));
}
