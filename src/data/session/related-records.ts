import { shapeOfObject } from '../../model/facts/class-shape.ts';
import { lacksRole } from '../../model/rules/roles.ts';
import type { AggregateQuery } from '../aggregate-query.ts';
import type { Query } from '../query.ts';
import type { Related } from '../related.ts';
import { aggregateObjects } from './aggregate-objects.ts';
import type { Session } from './session.ts';

/** The value of a record's `@Inverse` field. */
export function relatedIn(session: Session, record: object, name: string): Related<object> {
  const { source, path } = shapeOfObject(record).inverses.find((each) => each.name === name)!;
  const entity = session.catalog.get(source()!.entity!.name);
  function narrowed<Asked extends Pick<Query, 'filter'>>(query: Asked): Asked {
    if (query.filter && path in query.filter)
      throw new Error(
        `\`${name}\` is filtered by \`${path}\` already. Use the repository of ${entity.name}.`,
      );
    // A new record may bear the key of a stored one. Only a commit under way can refer to it.
    const isReferable = session.originOf(record) ?? session.overlay;
    const isWithheld = session.isForShow && lacksRole(entity.shape.marks, session.querySetup.language);
    return {
      ...query,
      filter: { ...query.filter, [path]: { in: isReferable && !isWithheld ? [record] : [] } },
    };
  }
  return {
    find: async (query = {}) => (await session.find(entity, narrowed(query), session.isForShow)).objects,
    count: async (query = {}) =>
      (await session.find(entity, { ...narrowed(query), sort: [], offset: 0, limit: 0 }, session.isForShow))
        .total,
    async aggregate(query) {
      return (await aggregateObjects(
        session,
        entity,
        narrowed(query as AggregateQuery),
        session.isForShow,
      )) as never;
    },
  };
}
