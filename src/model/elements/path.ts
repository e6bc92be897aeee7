import type { Class } from '../facts/facts.ts';

/** The classes of decimal.js and its like are known by a method, so that this file needs none of them. */
type ExactNumber = { toExponential(): string };

type Leaf =
  | string
  | number
  | bigint
  | boolean
  | symbol
  | Date
  | Blob
  | Uint8Array
  | ExactNumber
  | ReadonlyMap<unknown, unknown>;

type Item<T> = T extends readonly (infer Row)[] ? Row : T extends ReadonlySet<infer Row> ? Row : T;

type Utility<T> =
  | `${'hide' | 'disable' | 'validate' | 'removeFrom' | 'addTo'}${Capitalize<keyof T & string>}`
  | `get${Capitalize<keyof T & string>}${'Choice' | 'Title' | 'Tooltip' | 'ColumnOrder'}`
  | `_${string}`;

type GetterName<K> = K extends `get${infer Rest}` | `is${infer Rest}`
  ? Rest extends Capitalize<Rest>
    ? Uncapitalize<Rest> | Rest
    : never
  : never;

type Below<Name extends string, Value, Depth extends unknown[]> =
  | Name
  | (Depth['length'] extends 4
      ? Item<NonNullable<Value>> extends Leaf
        ? never
        : `${Name}.${string}`
      : `${Name}.${PathsOf<Item<NonNullable<Value>>, [...Depth, 0]>}`);

type PathsOf<T, Depth extends unknown[]> = T extends Leaf
  ? never
  : [keyof T] extends [never]
    ? string
    : {
        [K in Exclude<keyof T & string, Utility<T>>]-?: T[K] extends (...args: infer Args) => infer Result
          ? // TypeScript does not know the names of parameters.
            K | (Args extends [] ? Below<GetterName<K>, Result, Depth> : `${K}.${string}`)
          : Below<K, T[K], Depth>;
      }[Exclude<keyof T & string, Utility<T>>];

/**
 * The bean paths of a type. Paths are checked five levels deep, and parameters are not checked.
 *
 * @example
 * const path: Path<Order> = 'lines.quantity';
 */
export type Path<T> = PathsOf<T, []>;

/** A literal must be a path of `T`. A plain `string` passes, and is checked when it is used. */
export type CheckedPath<T, Given extends string> = string extends Given
  ? Given
  : Given extends Path<T>
    ? Given
    : Path<T>;

type MemberName<T> = keyof T | GetterName<keyof T>;

/** The type whose members a column order on a property names: its rows, or its part. */
type RowOf<T> = Item<NonNullable<T extends (...args: never[]) => infer Result ? Result : T>>;

/** No demand where `T` has all the names. Otherwise one that cannot be met, and that names the rest. */
type Having<T, Name> = [keyof T] extends [never]
  ? unknown
  : string extends Name
    ? unknown
    : [Name] extends [MemberName<T>]
      ? unknown
      : { unknownColumn: Exclude<Name, MemberName<T>> };

type MemberContext<Value> = { kind: string; access: { get(object: never): Value } };

/** Compiles only on a class or property whose rows have the named members. */
export interface ColumnOrderDecorator<Name> {
  <C extends Class>(target: C & Having<InstanceType<C>, Name>, context?: ClassDecoratorContext): void;
  <Value>(target: unknown, context: MemberContext<Value> & Having<RowOf<Value>, Name>): void;
  <T, Key extends string>(
    target: T,
    member: Key & (Key extends keyof T ? Having<RowOf<T[Key]>, Name> : unknown),
    descriptor?: PropertyDescriptor,
  ): void;
}

export interface ColumnOrderFactory {
  <const Names extends string[]>(...names: Names): ColumnOrderDecorator<Names[number]>;
  readonly decoratorName: string;
}
