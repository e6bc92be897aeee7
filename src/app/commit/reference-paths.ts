import type { Catalog, EntityType } from '../../data/catalog.ts';
import type { Query } from '../../data/query.ts';
import type { Session } from '../../data/session/session.ts';
import { creatableShapes } from '../../model/facts/construct.ts';
import { Property, type PropertyOptions } from '../../model/facts/decorators.ts';
import { argumentsOf } from '../../model/facts/marks.ts';
import { type Shape, shapeIn } from '../../model/facts/shape.ts';
import { onceForEach } from '../../model/once-for-each.ts';

/** A place where the records of one entity refer to those of others. */
export interface ReferencePath {
  entity: EntityType;
  path: string;
  targets: readonly EntityType[];
  onDelete: PropertyOptions['onDelete'];
}

/** A private field may have it too. */
export function onDeleteOf({ declarations }: Shape, field: string): PropertyOptions['onDelete'] {
  const marks = declarations.find((each) => each.name === field && !each.static)?.marks ?? {};
  const given = (argumentsOf(marks, Property) ?? []) as (PropertyOptions | undefined)[];
  return given.find((options) => options?.onDelete)?.onDelete;
}

/** Every declared reference of an app, within parts and rows too. */
export const referencePaths = onceForEach((catalog: Catalog): ReferencePath[] => {
  const found = new Map<string, ReferencePath>();
  function visit(entity: EntityType, declared: Shape, prefix: string, within: readonly Shape[]): void {
    for (const shape of new Set([declared, ...creatableShapes(declared)]))
      for (const { name, type } of shape.fields) {
        const inner = shapeIn(type);
        const path = prefix + name;
        const id = `${entity.name}.${path}`;
        if (inner?.entity) {
          const onDelete = onDeleteOf(shape, name) ?? found.get(id)?.onDelete;
          found.set(id, { entity, path, targets: catalog.candidatesFor(inner), onDelete });
        } else if (inner && !within.includes(inner)) visit(entity, inner, `${path}.`, [...within, inner]);
      }
  }
  for (const entity of catalog.entities) visit(entity, entity.shape, '', []);
  return [...found.values()];
});

/** For each path that may lead to some records, the queries that find who refers to them there. */
export function referrerQueries(
  { catalog }: Session,
  records: readonly object[],
): { reference: ReferencePath; query: Query }[] {
  const size = 500;
  return referencePaths(catalog).flatMap((reference) => {
    const targets = records.filter((record) => reference.targets.includes(catalog.of(record)));
    return Array.from({ length: Math.ceil(targets.length / size) }, (_, index) => ({
      reference,
      query: { filter: { [reference.path]: { in: targets.slice(index * size, (index + 1) * size) } } },
    }));
  });
}
