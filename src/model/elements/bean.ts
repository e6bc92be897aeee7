import { shapeOfValue } from '../facts/class-shape.ts';
import { argumentsOf, type Named } from '../facts/marks.ts';
import { type Declaration, type Member, type RuleName, type Shape, shapeIn } from '../facts/shape.ts';
import { accessOf } from '../rules/access.ts';
import { isWithheld } from '../rules/roles.ts';
import { askGetter, type Waits } from '../rules/verdicts.ts';
import { type Language, messageOf } from '../text/language.ts';
import { isDomainObject } from '../values/live-values.ts';
import { childrenOf, rowOf } from './children.ts';
import { kindOf, publicType } from './kinds.ts';
import { callMethod, readMember } from './labels.ts';
import { columnsOf, titleOf, tooltipOf } from './presentation.ts';
import type { ElementKind, ElementType } from './public-element.ts';

/** What all elements of one model share. */
export interface Tree {
  language: Language;
  /** Values as they were before their first edit. A stored value stays valid although it is no choice. */
  originals: WeakMap<object, Map<Member, unknown>>;
  /** Grows whenever its objects may have changed, which outdates the answers of async rules. */
  revision: number;
  /** The class of its elements. */
  Element: typeof Bean;
}

/** A utility method, and the element whose value it is called on. */
export interface BoundRule {
  method: Declaration;
  holder: Bean;
}

export interface BeanSetup {
  tree: Tree;
  member: Member;
  name: string;
  path: string;
  parent?: Bean;
  /** The element whose value has the member. It is the parent, unless the member was redirected. */
  holder?: Bean;
  rules: Partial<Record<RuleName, BoundRule>>;
  /** The object of a root or of a table's row. */
  object?: object;
}

/** The members of each object that have been set through an element, the latest last. */
export const editedMembers = new WeakMap<object, Set<string>>();

/** The one implementation of elements, for all processors. Without an object, rules are simply not asked. */
export class Bean {
  readonly tree: Tree;
  readonly member: Member;
  readonly name: string;
  readonly path: string;
  readonly kind: ElementKind;
  readonly parent: Bean | undefined;
  readonly holder: Bean | undefined;
  readonly rules: BeanSetup['rules'];
  /** Of an action: its arguments so far, by name. */
  object: object | undefined;
  #branch: { shape: Shape | undefined; children: Bean[]; placed?: Bean[]; shown?: Bean[] } | undefined;
  #seen: { held: object; shape: Shape } | undefined;
  #rows: WeakMap<object, Bean> | undefined;

  constructor({ tree, member, name, path, parent, holder, rules, object }: BeanSetup, kind?: ElementKind) {
    this.tree = tree;
    this.member = member;
    this.name = name;
    this.path = path;
    this.kind = kind ?? kindOf(member, rules.choice !== undefined);
    this.parent = parent;
    this.holder = holder;
    this.rules = rules;
    this.object = member.role === 'action' ? {} : object;
  }

  get role(): Member['role'] {
    return this.member.role;
  }

  get type(): ElementType {
    return publicType(this.member.type);
  }

  get isContainer(): boolean {
    return this.kind === 'container' || this.kind === 'tabs';
  }

  /** The object that has this member. Undefined under an absent parent, and in a table's column. */
  get owner(): object | undefined {
    return this.member.static ? this.holder?.shape?.class : this.holder?.held;
  }

  /** The object whose members are this element's children, if there is one. */
  get held(): object | undefined {
    if (this.object || !this.isContainer) return this.object;
    try {
      return (this.read() ?? undefined) as object | undefined;
    } catch {
      // The getter's error belongs to this element; its children just have nothing to show.
      return undefined;
    }
  }

  /** The shape of the object held, which may be a subclass of the one declared. */
  get shape(): Shape | undefined {
    if (this.role === 'action') return undefined;
    const { held } = this;
    if (held && held === this.#seen?.held) return this.#seen.shape;
    const declared = shapeIn(this.member.type);
    if (!isDomainObject(held)) return declared;
    return (this.#seen = { held, shape: shapeOfValue(held, declared) }).shape;
  }

  /** All children, also those of a part whose type is among its ancestors. */
  get branch(): readonly Bean[] {
    const { shape } = this;
    if (!this.#branch || this.#branch.shape !== shape) this.#branch = { shape, children: childrenOf(this) };
    return this.#branch.children;
  }

  /** The children that exist for this user, without the static ones. */
  get placed(): readonly Bean[] {
    const { branch, tree } = this;
    return (this.#branch!.placed ??= branch.filter(
      ({ member }) => !isWithheld(member, tree.language) && !member.static,
    ));
  }

  /** Those without the related lists, which have no value and only a place in a form. */
  get shown(): readonly Bean[] {
    const { placed } = this;
    return (this.#branch!.shown ??= placed.filter(({ kind }) => kind !== 'related'));
  }

  /** Whether this part's type is already among its ancestors. */
  get recursive(): boolean {
    const declared = this.role === 'action' || this.object ? undefined : shapeIn(this.member.type);
    if (!declared) return false;
    for (let above = this.parent; above; above = above.parent) {
      const other = above.role === 'action' ? undefined : shapeIn(above.member.type);
      if (other === declared || (other?.class && other.class === declared.class && other.typed !== true))
        return true;
      if (this.held !== undefined && above.held === this.held) return true;
    }
    return false;
  }

  get children(): readonly Bean[] {
    return this.recursive ? [] : this.branch;
  }

  get title(): string {
    return titleOf(this);
  }

  get tooltip(): string | undefined {
    return accessOf(this).reason ?? tooltipOf(this);
  }

  get columns(): readonly string[] {
    return this.kind === 'table' ? columnsOf(this).map((column) => column.name) : [];
  }

  get visible(): boolean {
    return accessOf(this).visible;
  }

  get enabled(): boolean {
    return accessOf(this).enabled;
  }

  get error(): string | undefined {
    try {
      this.read();
      titleOf(this, true);
      tooltipOf(this, true);
      return accessOf(this).failure;
    } catch (error) {
      return messageOf(error, this.tree.language);
    }
  }

  decorator<Args extends readonly unknown[]>(decorator: Named<Args>): Args | undefined {
    return argumentsOf(this.member.marks, decorator);
  }

  get(): unknown {
    return this.read();
  }

  /** An async getter gives its latest answer, and nothing before its first. The next is added to `waits`. */
  read(waits?: Waits): unknown {
    if (this.object) return this.object;
    const { owner, member } = this;
    if (!owner || !member.async) return owner && readMember(owner, member);
    return askGetter(this, () => readMember(owner, member), waits ?? []);
  }

  set(value: unknown): void {
    const { owner, member } = this;
    if (member.role === 'action' || !member.writable) throw new Error(`\`${this.path}\` has no setter.`);
    if (!owner)
      throw new Error(`\`${this.path}\` cannot be set while \`${this.parent?.path}\` holds no object.`);
    const originals = this.tree.originals.get(owner) ?? new Map<Member, unknown>();
    if (originals.size === 0) this.tree.originals.set(owner, originals);
    if (!originals.has(member)) originals.set(member, this.get());
    const edited = editedMembers.get(owner) ?? new Set<string>();
    if (edited.size === 0) editedMembers.set(owner, edited);
    edited.delete(member.name);
    edited.add(member.name);
    this.tree.revision++;
    const object = owner as Record<string, unknown>;
    if (member.setter) (object[member.setter] as (value: unknown) => void)(value);
    else object[member.name] = value;
  }

  /** The value before the first `set`. A parameter has none. */
  get original(): unknown {
    if (this.role === 'parameter') return undefined;
    const originals = this.owner && this.tree.originals.get(this.owner);
    return originals?.has(this.member) ? originals.get(this.member) : this.get();
  }

  /** Calls one of this element's utility methods. Undefined where it has none, or no object to call it on. */
  ask(name: RuleName, ...args: unknown[]): unknown {
    const rule = this.rules[name];
    if (!rule) return undefined;
    const target = rule.method.static ? rule.holder.shape?.class : rule.holder.held;
    if (!target) return undefined;
    if (this.role !== 'parameter') return callMethod(target, rule.method, args);
    const soFar = this.parent?.object;
    return callMethod(target, rule.method, name === 'validate' ? [...args, soFar] : [soFar, ...args]);
  }

  invoke(...args: unknown[]): unknown {
    const { owner } = this;
    if (this.role !== 'action') throw new Error(`\`${this.path}\` is not an action.`);
    if (!owner)
      throw new Error(`\`${this.path}\` cannot run while \`${this.parent?.path}\` holds no object.`);
    return Reflect.apply(Reflect.get(owner, this.member.name) as () => unknown, owner, args);
  }

  row(item: object): Bean {
    if (this.kind !== 'table') throw new Error(`\`${this.path}\` is not a table.`);
    this.#rows ??= new WeakMap();
    if (!this.#rows.has(item)) this.#rows.set(item, rowOf(this, item));
    return this.#rows.get(item)!;
  }
}
