/** Faults in `@Stored`, `@Inverse` and `@Rollup`. */
import { rollupKinds } from '../facts/relations.ts';
import {
  type InverseFacts,
  itemType,
  type RollupFacts,
  type Shape,
  shapeIn,
  storedValuesOf,
  type ValueType,
} from '../facts/shape.ts';
import { didYouMean } from '../text/words.ts';
import type { Report } from './finding.ts';
import { type Marked, markedIn } from './marked.ts';
import { variantsOf } from './reach.ts';

/** The types along a stored path, or what is wrong with it. */
function typesAlong(shape: Shape, path: string): ValueType[] | string {
  const types: ValueType[] = [];
  let holder: Shape | undefined = shape;
  for (const name of path.split('.')) {
    const values = holder ? [holder, ...variantsOf(holder)].flatMap(storedValuesOf) : [];
    const isKey = holder?.entity?.key.includes(name);
    const type = values.find((each) => each.name === name)?.type ?? (isKey ? { kind: 'number' } : undefined);
    const names = values.map((each) => each.name);
    if (!type) {
      const isGetter = holder?.members.some(
        (each) =>
          each.name === name && each.role === 'property' && !each.async && !each.inverse && !each.rollup,
      );
      const hint = isGetter ? ' Mark it with @Stored().' : didYouMean(name, names);
      return `${shape.name} stores nothing at \`${path}\`.${hint}`;
    }
    types.push(type);
    holder = shapeIn(type);
  }
  return types;
}

function storedFault({ marks, form }: Marked, shape: Shape): string | undefined {
  const member = shape.computed.find((each) => each.marks === marks);
  if (!member)
    return form === 'field'
      ? undefined
      : 'It is for a public getter. Beside it, @Hidden() keeps one from users.';
  if (member.async) return 'It is async. For a figure over other records, write a @Rollup.';
  const { kind } = itemType(member.type);
  return kind === 'object' || kind === 'file' ? 'It must give text, numbers, dates or the like.' : undefined;
}

function inverseFault(
  { source, path }: InverseFacts,
  shape: Shape,
  entities: readonly Shape[],
): string | undefined {
  const from = source();
  if (!from?.entity)
    return 'Declare it as `Related<AnEntity>`. Without the plugin, add `{ type: () => AnEntity }`.';
  if (!entities.some(({ entity }) => entity?.name === from.entity!.name))
    return `Add ${from.name} to the app's entities.`;
  const types = typesAlong(from, path);
  if (typeof types === 'string') return types;
  const target = types.map(shapeIn).find((each) => each?.entity);
  const isOwn =
    target?.entity!.name === shape.entity!.name ||
    (target?.class && shape.class?.prototype instanceof target.class);
  return isOwn && types.findIndex((type) => shapeIn(type)?.entity) === types.length - 1
    ? undefined
    : `${from.name}.${path} is no reference to ${shape.name}.`;
}

function rollupFault(
  { inverse, kind, path, filter, type }: RollupFacts,
  { marks }: Marked,
  shape: Shape,
): string | undefined {
  const [over, options] = marks.Rollup!;
  const names = shape.inverses.map(({ name }) => name);
  if (!inverse) return `There is no @Inverse named \`${String(over)}\`.${didYouMean(String(over), names)}`;
  const given = Object.keys(options ?? {}).filter((name) => name !== 'filter');
  if (given.some((name) => name !== kind))
    return `Give it a \`filter\`, and at most one of ${rollupKinds.join(', ')}.`;
  const from = inverse.source();
  if (!from?.entity) return undefined;
  const [types, ...filtered] = [path ?? from.entity.key[0]!, ...Object.keys(filter)].map((each) =>
    typesAlong(from, each),
  );
  const fault = [types, ...filtered].find((each) => typeof each === 'string');
  if (fault) return fault;
  const measured: ValueType = path ? itemType((types as ValueType[]).at(-1)!) : { kind: 'number' };
  const storedAs = measured.kind === 'custom' ? measured.codec.storedAs : measured.kind;
  const isNumber = ['number', 'bigint', 'decimal'].includes(storedAs ?? '');
  const isDate = (kind === 'min' || kind === 'max') && (storedAs === 'instant' || storedAs === 'day');
  if (!isNumber && !isDate) return `\`${path}\` has no ${kind}.`;
  if (type.kind === 'unknown' || (type.kind === 'number' && isNumber)) return undefined;
  if (!path || (kind === 'average' && storedAs === 'bigint')) return 'Its type must be `number`.';
  const isSame = type.kind === measured.kind || (type.kind === 'string' && measured.kind === 'day');
  return isSame ? undefined : `Its type must be that of \`${path}\`.`;
}

export function checkRelated(shape: Shape, entities: readonly Shape[], report: Report): void {
  for (const marked of markedIn(shape)) {
    const { name, marks } = marked;
    const stored = marks.Stored && storedFault(marked, shape);
    if (stored) report('cannot-be-stored', marked, stored);
    if (!marks.Inverse && !marks.Rollup) continue;
    const inverse = shape.inverses.find((each) => each.name === name);
    const rollup = shape.rollups.find((each) => each.name === name);
    // Without the plugin, an `@Inverse` may be seen as the accessor that it becomes.
    const isField = marked.form === 'field' || (!shape.typed && marked.form === 'accessor');
    const fault =
      !shape.entity || !isField || !(inverse ?? rollup)
        ? 'It is for a field of an entity.'
        : inverse
          ? inverseFault(inverse, shape, entities)
          : rollupFault(rollup!, marked, shape);
    if (fault) report(marks.Inverse ? 'malformed-inverse' : 'malformed-rollup', marked, fault);
  }
}
