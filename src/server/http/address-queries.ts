/** The questions of the documented routes, which ride in the address. */
import type { AggregateQuery } from '../../data/aggregate-query.ts';
import { finishGroups, planAggregate, sortGroups } from '../../data/aggregate.ts';
import type { EntityType } from '../../data/catalog.ts';
import { type Query, type QuerySetup, toStoreQuery } from '../../data/query.ts';
import { fromJson } from '../../data/records/json.ts';
import type { Data } from '../../data/records/stored.ts';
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

function read<T>(make: () => T): T {
  try {
    return make();
  } catch (error) {
    if (error instanceof Refusal) throw new HttpRefusal(400, error.text, error.values);
    // The query's own message would offer the names of private fields.
    throw new HttpRefusal(400, 'The sort or the filter is malformed, or names what is not stored.');
  }
}

/** As the body of a request to `find`. */
export function listQuery(access: UserAccess, entity: EntityType, given: Parameters): unknown {
  const { sort, offset = '0', limit = '50' } = given;
  const { locale: _, ...query } = read(() =>
    toStoreQuery(entity, { ...criteriaIn(given), sort: sort?.split(',') ?? [] }, setupFor(access)),
  );
  return { ...query, entity: entity.name, offset: Number(offset), limit: Number(limit) };
}

/** Groups as `Repository.aggregate` gives them, but with a reference as its key, by which it is also sorted. */
export async function groupsFor(access: UserAccess, entity: EntityType, given: Parameters): Promise<Data[]> {
  const { by, values = '{"count":"count"}', timeZone } = given;
  const plan = read(() =>
    planAggregate(
      entity,
      {
        ...criteriaIn(given),
        by: by ? by.split(',') : [],
        values: JSON.parse(values) as AggregateQuery['values'],
        timeZone,
      },
      setupFor(access),
    ),
  );
  const { locale: _, ...query } = plan.query;
  const groups = finishGroups(
    plan,
    await findGroups(access, entity, parse(requests.aggregate, { ...query, entity: entity.name })),
  );
  return sortGroups(groups, plan, () => '').map((group) => ({ by: group.by, ...group.values }));
}
