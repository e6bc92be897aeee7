import { upperFirst } from '../text/words.ts';
import {
  builtInNames,
  hookNames,
  readGetterName,
  readGuardName,
  readObjectRule,
  readUtilityName,
  wiringDecorators,
} from './conventions.ts';
import { BeanPathRedirect, Entity } from './decorators.ts';
import { argumentsOf } from './marks.ts';
import { actionOf, propertyOf } from './members.ts';
import { inversesIn, rollupsIn } from './relations.ts';
import type { Declaration, HintedTypes, Member, Shape, ShapeSource } from './shape.ts';

const isWiring = ({ marks }: Declaration): boolean => wiringDecorators.some((name) => marks[name]);

const isStored = (declared: Declaration): boolean =>
  declared.form === 'field' &&
  !declared.static &&
  !['Transient', 'Inverse', 'Rollup'].some((name) => declared.marks[name]) &&
  !isWiring(declared);

const isPublic = (declared: Declaration): boolean =>
  !declared.private &&
  !declared.name.startsWith('_') &&
  !builtInNames.has(declared.name) &&
  !isWiring(declared) &&
  !hookNames.some((name) => declared.marks[name]);

const mayBeUtility = ({ form, marks }: Declaration): boolean =>
  form !== 'field' && !marks.Property && !marks.Action && !marks.Stored;

/** Applies the conventions: decides which declarations are properties, actions and utility methods. */
export function buildShape({ entityOwner, ...source }: ShapeSource, types: HintedTypes): Shape {
  const { declarations } = source;
  const inverses = inversesIn(declarations, types);
  const shape: Shape = {
    ...source,
    members: [],
    fields: [],
    computed: [],
    inverses,
    rollups: rollupsIn(declarations, inverses, types),
    rules: {},
    guards: {},
    hooks: {},
    redirects: [],
    strays: [],
  };
  if (entityOwner) {
    const options = argumentsOf(source.marks, Entity)?.[0];
    const key = [options?.key ?? 'id'].flat();
    shape.entity = { name: options?.name ?? entityOwner.name, key, class: entityOwner.class };
    if (options?.table) shape.entity.table = options.table;
    if (options?.table && key.length === 0) Object.assign(shape.entity, { key: ['$row'], isKeyless: true });
  }
  shape.fields = declarations
    .filter(isStored)
    .map((field) => ({ name: field.name, type: propertyOf(field, types).type }));

  for (const name of hookNames) {
    const marked = declarations.filter(({ marks }) => marks[name]);
    if (marked.length > 0) shape.hooks[name] = marked;
  }

  shape.unique = declarations.filter(({ marks }) => marks.Unique);

  const visible = declarations.filter(isPublic);
  const instance = visible.filter((declared) => !declared.static);
  const statics = visible.filter((declared) => declared.static && declared.form !== 'field');
  const members = new Map([...sortOut(instance, shape, types), ...sortOut(statics, shape, types)]);

  const storedNames = new Set(shape.fields.map((field) => field.name));
  for (const declared of visible) {
    const member = members.get(declared);
    if (!member) continue;
    member.stored = member.role === 'property' && storedNames.has(member.name);
    if (member.marks.Stored && member.role === 'property' && !member.stored) shape.computed.push(member);
    if (member.marks.Inverse) member.inverse = inverses.find(({ name }) => name === member.name);
    if (member.marks.Rollup) member.rollup = shape.rollups.find(({ name }) => name === member.name);
    const path = argumentsOf(member.marks, BeanPathRedirect)?.[0];
    if (path === undefined) shape.members.push(member);
    else shape.redirects.push({ path, member });
  }
  return shape;
}

/** Attaches each utility method to its member, and returns the members by their declaration. */
function sortOut(declarations: Declaration[], shape: Shape, types: HintedTypes): Map<Declaration, Member> {
  const members = new Map<Declaration, Member>();
  const targets = new Map<string, Member>();
  const byName = new Map(declarations.map((declared) => [declared.name, declared]));
  const setters = new Set<Declaration>();

  const add = (declared: Declaration, member: Member): void => {
    members.set(declared, member);
    const name = upperFirst(member.name);
    targets.set(name, member);
    for (const parameter of member.parameters) {
      const joined = name + upperFirst(parameter.name);
      if (!targets.has(joined)) targets.set(joined, parameter);
    }
  };

  const addMember = (declared: Declaration): void => {
    if (declared.static && !declared.marks.Action) return;
    if (declared.form !== 'method') return add(declared, propertyOf(declared, types));
    const name = getterName(declared);
    if (!name) return add(declared, actionOf(declared, types));
    const setter = byName.get(`set${upperFirst(name)}`);
    const hasSetter = setter?.form === 'method' && !setter.marks.Action;
    if (hasSetter) setters.add(setter);
    const access = { getter: declared.name, setter: hasSetter ? setter.name : undefined };
    const field = targets.get(upperFirst(name));
    if (field?.role === 'property') Object.assign(field, access);
    else add(declared, { ...propertyOf(declared, types), ...access, name, writable: hasSetter });
  };

  // A utility's name is longer than its member's, so in this order every member is known in time.
  const reach = (declared: Declaration): number =>
    readUtilityName(declared.name).length > 0 && mayBeUtility(declared) ? declared.name.length : 0;
  const rank = new Map(
    declarations.map((declared) => [declared, declared.form === 'field' ? -1 : reach(declared)]),
  );
  for (const declared of declarations.toSorted((a, b) => rank.get(a)! - rank.get(b)!)) {
    if (!mayBeUtility(declared) || !attachUtility(declared, targets, shape)) addMember(declared);
  }
  for (const setter of setters) members.delete(setter);
  return members;
}

function getterName(method: Declaration): string | undefined {
  if (method.marks.Action || method.async || method.parameters?.length) return undefined;
  return readGetterName(method.name) ?? (method.marks.Property && method.name);
}

/** A member named `edit` or `create` keeps its utility methods to itself. An own `delete()` shares them. */
function attachGuard(method: Declaration, targets: Map<string, Member>, shape: Shape): boolean {
  const guard = shape.entity && readGuardName(method.name, method.static ?? false);
  if (!guard) return false;
  const { rule, operation } = guard;
  const member = targets.get(upperFirst(operation));
  if (member && !(operation === 'delete' && member.role === 'action')) return false;
  shape.guards[operation] = { ...shape.guards[operation], [rule]: method };
  return true;
}

/** Returns false where the method is no utility after all. */
function attachUtility(method: Declaration, targets: Map<string, Member>, shape: Shape): boolean {
  const objectRule = method.static ? undefined : readObjectRule(method.name, method.form === 'method');
  if (objectRule) {
    shape.rules[objectRule] = method;
    return true;
  }
  const readings = readUtilityName(method.name);
  const path = argumentsOf(method.marks, BeanPathRedirect)?.[0];
  if (path !== undefined && readings[0]) {
    shape.redirects.push({ path, rule: readings[0].rule, method });
    return true;
  }
  const isGuard = attachGuard(method, targets, shape);
  for (const { rule, target } of readings) {
    const member = targets.get(target);
    if (!member || (rule === 'default' && member.role !== 'parameter')) continue;
    member.rules[rule] = method;
    return true;
  }
  if (isGuard) return true;
  const stray = readings.find((reading) => reading.unmistakable);
  if (stray && !method.static) shape.strays.push({ method, rule: stray.rule, target: stray.target });
  return stray !== undefined;
}
