/** What a class declares about the records that refer to it. */
import { Rollup } from './decorators.ts';
import type { Inverse } from './inverse.ts';
import { argumentsOf } from './marks.ts';
import { propertyOf } from './members.ts';
import { type Declaration, type HintedTypes, type InverseFacts, type RollupFacts, shapeIn } from './shape.ts';

export const rollupKinds = ['sum', 'min', 'max', 'average'] as const;

export function inversesIn(declarations: readonly Declaration[], types: HintedTypes): InverseFacts[] {
  return declarations.flatMap(({ name, marks, related, static: isStatic }) => {
    const [path, options] = (marks.Inverse ?? []) as Partial<Parameters<typeof Inverse>>;
    if (!marks.Inverse || isStatic) return [];
    const named = options?.type;
    const source = () => {
      const type = typeof named === 'function' ? types.ofClass(named()) : related;
      return type && shapeIn(type);
    };
    return [{ name, marks, path: String(path), source }];
  });
}

export function rollupsIn(
  declarations: readonly Declaration[],
  inverses: readonly InverseFacts[],
  types: HintedTypes,
): RollupFacts[] {
  return declarations.flatMap((declared): RollupFacts[] => {
    const { name, marks } = declared;
    if (!marks.Rollup || declared.static) return [];
    const [over, options] = argumentsOf(marks, Rollup)!;
    const kind = rollupKinds.find((each) => options?.[each] !== undefined);
    return [
      {
        name,
        type: propertyOf(declared, types).type,
        inverse: inverses.find((each) => each.name === over),
        kind: kind ?? 'count',
        path: kind && String(options![kind]),
        filter: options?.filter ?? {},
      },
    ];
  });
}
