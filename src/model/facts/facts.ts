/**
 * Type facts: what the compiler learns from the source and attaches to a class. They are plain JSON,
 * so the Vite plugin can write them into a module and the source processor can use them as they are.
 */

/** A class, abstract or not, whatever its constructor takes. */
export type Class<T = object> = abstract new (...args: never[]) => T;

/** One value of an enum or literal union. `name` is the enum member's name. */
export interface EnumOption {
  value: string | number | boolean;
  name?: string;
}

export interface Absence {
  optional?: boolean;
  nullable?: boolean;
}

export type ScalarKind = 'string' | 'number' | 'bigint' | 'boolean' | 'instant' | 'day' | 'file';

/** What free JSON may hold, in the words of JSON Schema. The empty schema takes anything. */
export interface JsonSchema {
  type?: 'string' | 'number' | 'boolean' | 'null' | 'array' | 'object';
  const?: string | number | boolean;
  anyOf?: JsonSchema[];
  prefixItems?: JsonSchema[];
  minItems?: number;
  items?: JsonSchema | false;
  properties?: Record<string, JsonSchema>;
  required?: string[];
  additionalProperties?: JsonSchema | false;
  /** Of our own: the keys are numbers. */
  'x-numberKeys'?: boolean;
  /** Of our own: code holds the object as a `Map`. */
  'x-map'?: boolean;
}

export type TypeFacts = Absence &
  (
    | { kind: ScalarKind }
    | { kind: 'enum'; options: EnumOption[] }
    | { kind: 'list'; item: TypeFacts; set?: boolean }
    /** `class` is a class id. `shape` indexes `ClassFacts.shapes`. A generic class has both. */
    | { kind: 'object'; name: string; class?: string; shape?: number }
    | { kind: 'unknown'; name: string; json?: JsonSchema }
  );

export interface ParameterFacts<Type = TypeFacts> {
  name: string;
  type: Type;
  doc?: string;
  /** The default value, where the source gives a literal. */
  initial?: string | number | boolean;
}

export interface MemberFacts<Type = TypeFacts> {
  name: string;
  form: 'field' | 'accessor' | 'method';
  /** Of a method: its result. There and in an accessor, a promise is unwrapped. */
  type: Type;
  /** Of a `Related<T>`: its `T`. */
  related?: Type;
  parameters?: ParameterFacts<Type>[];
  private?: boolean;
  readonly?: boolean;
  static?: boolean;
  async?: boolean;
  /** A field declared without an initial value. */
  unset?: boolean;
  /** A method whose declared result can never mean "valid". */
  neverValid?: boolean;
  doc?: string;
  /** `file:line`. Left out of production builds. */
  place?: string;
}

export interface ClassFacts {
  id: string;
  name: string;
  /** Inherited members included, base class first. */
  members: MemberFacts[];
  /** The members of interfaces, object literal types and generic classes that `members` use. */
  shapes: MemberFacts[][];
  abstract?: boolean;
  needsArguments?: boolean;
  /** Names of `#private` fields. */
  secrets?: string[];
  /** The content of an `<svg>` of 24 by 24, for the `icon` of its `@Entity`. */
  icon?: string;
  place?: string;
}

/** Compiled classes announce themselves in a global, so that their modules need no import of ours. */
export const registryName = 'beanpath.facts.1';

export interface Registry {
  classes: Map<string, Class>;
  facts: WeakMap<Class, ClassFacts>;
  /** Modules that hold a part's class, but that a static import would load in an unsafe order. */
  loading: Promise<unknown>[];
}

const globals = globalThis as Record<symbol, Registry | undefined>;

export const registry: Registry = (globals[Symbol.for(registryName)] ??= {
  classes: new Map(),
  facts: new WeakMap(),
  loading: [],
});

/** Resolves once every class that the loaded classes name has been loaded too. */
export async function classesLoaded(): Promise<void> {
  for (const module of registry.loading) await module;
}
