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

/** A `Related<T>` is known by these names alone, since the types of its methods are made of paths. */
type RelatedNames = 'find' | 'count' | 'aggregate';

type Below<Name extends string, Value, Depth extends unknown[]> =
  | Name
  | (Depth['length'] extends 4
      ? Item<NonNullable<Value>> extends Leaf
        ? never
        : `${Name}.${string}`
      : `${Name}.${PathsOf<Item<NonNullable<Value>>, [...Depth, 0]>}`);

/** The paths of a `getX()` method. Where no field has that name, those below it are not checked. */
type GetterPaths<T, K> =
  Exclude<GetterName<K>, keyof T> extends infer Name extends string ? Name | `${Name}.${string}` : never;

/** The result of a method is never looked at, since it may be inferred from a query with these very paths. */
type PathsOf<T, Depth extends unknown[]> = T extends Leaf
  ? never
  : RelatedNames extends keyof T
    ? never
    : [keyof T] extends [never]
      ? string
      : {
          [K in Exclude<keyof T & string, Utility<T>>]-?: T[K] extends (...args: infer Args) => void
            ? // TypeScript does not know the names of parameters.
              K | (Args extends [] ? GetterPaths<T, K> : `${K}.${string}`)
            : Below<K, T[K] extends Promise<infer Value> ? Value : T[K], Depth>;
        }[Exclude<keyof T & string, Utility<T>>];

/** Which paths are wanted: to any value, also through lists; to one value; to one that may be a date; to what has a figure. */
type Use = 'value' | 'single' | 'date' | 'sum' | 'extreme';

/** What cannot serve for each. An object may be a user's own value type, and text may be a day. */
interface Unfit {
  value: never;
  single: never;
  date: number | bigint | boolean | Blob;
  sum: string | boolean | Date | Blob;
  extreme: boolean | Blob;
}

type StoredBelow<Name extends string, Value, For extends Use, Depth extends unknown[]> =
  Value extends Promise<unknown>
    ? never
    : RelatedNames extends keyof Value
      ? never
      : Value extends readonly (infer Row)[] | ReadonlySet<infer Row>
        ? For extends 'single' | 'date'
          ? never
          : StoredItem<Name, NonNullable<Row>, For, Depth>
        : StoredItem<Name, Value, For, Depth>;

type StoredItem<Name extends string, Value, For extends Use, Depth extends unknown[]> =
  | (Value extends Unfit[For] ? never : Name)
  | (Value extends Leaf
      ? never
      : `${Name}.${Depth['length'] extends 4 ? string : StoredPaths<Value, For, [...Depth, 0]>}`);

/** A filter has always compiled with these, so it refuses them only when it runs. */
type ActionPaths<K extends string, Args> = K | (Args extends [] ? never : `${K}.${string}`);

type StoredPaths<T, For extends Use, Depth extends unknown[]> = [keyof T] extends [never]
  ? string
  : {
      [K in Exclude<keyof T & string, Utility<T>>]-?: unknown extends T[K]
        ? K | `${K}.${string}`
        : T[K] extends (...args: infer Args) => void
          ? | (Args extends [] ? GetterPaths<T, K> : never)
            | (For extends 'value' ? ActionPaths<K, Args> : never)
          : StoredBelow<K, NonNullable<T[K]>, For, Depth>;
    }[Exclude<keyof T & string, Utility<T>>];

/**
 * The paths of a type that a store may hold: no async getter or `Related`. TypeScript cannot tell a getter
 * from a field, nor a reference from a part, so those are checked when the query runs.
 */
export type StoredPath<T, For extends Use = 'value'> = T extends unknown ? StoredPaths<T, For, []> : never;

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
  <Value>(target: unknown, context: MemberContext<Value> & Having<RowOf<Awaited<Value>>, Name>): void;
  <T, Key extends string>(
    target: T,
    member: Key & (Key extends keyof T ? Having<RowOf<Awaited<T[Key]>>, Name> : unknown),
    descriptor?: PropertyDescriptor,
  ): void;
}

export interface ColumnOrderFactory {
  <const Names extends string[]>(...names: Names): ColumnOrderDecorator<Names[number]>;
  readonly decoratorName: string;
}
