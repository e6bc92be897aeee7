import { shapeOfClass, subclassesOf } from '../../model/facts/class-shape.ts';
import { Entity, Unique } from '../../model/facts/decorators.ts';
import { argumentsOf } from '../../model/facts/marks.ts';
import type { Shape } from '../../model/facts/shape.ts';
import type { Store, Table, UniqueRule } from '../store.ts';

/** The unique rules of an entity, and those of the subclasses that share its records. */
export function uniqueRulesOf(shape: Shape): UniqueRule[] {
  const subclasses = subclassesOf(shape.class!)
    .map(shapeOfClass)
    .filter((other) => other.entity?.name === shape.entity!.name);
  // The classes that inherit one `@Unique` share its very arguments.
  const marked = new Map<object, { rule: UniqueRule; shapes: Shape[] }>();
  for (const each of [shape, ...subclasses]) {
    for (const { name, marks } of each.unique ?? []) {
      const args = argumentsOf(marks, Unique)!;
      const rule = args[0]?.ignoreCase ? { fields: [name], ignoreCase: true } : { fields: [name] };
      marked.set(args, { rule, shapes: [...(marked.get(args)?.shapes ?? []), each] });
    }
  }
  const rules = [
    ...[...marked.values()].map(({ rule, shapes }) =>
      shapes.includes(shape) ? rule : { ...rule, types: shapes.map(({ name }) => name).toSorted() },
    ),
    ...(argumentsOf(shape.marks, Entity)?.[0]?.unique ?? []).map((fields) => ({ fields })),
  ];
  return [...new Map(rules.map((rule) => [JSON.stringify(rule), rule])).values()];
}

/** A look before each save would let two users through at once, so a store that cannot hold the rules is refused. */
export function requireUniqueness(store: Store, tables: readonly Table[]): void {
  const table = store.areTaken ? undefined : tables.find(({ unique }) => unique?.length);
  if (!table) return;
  throw new Error(
    `${table.name} declares ${table.unique![0]!.fields.join(', ')} unique, but this store cannot hold that. Use a built-in store, implement Store.areTaken, or replace the declaration with a validator.`,
  );
}
