/** Decorators that stand where they do nothing. */
import { reformatted } from '../../elements/labels.ts';
import { hookNames, wiringDecorators } from '../../facts/conventions.ts';
import { itemType, type Member, type Shape, shapeIn, type ValueType } from '../../facts/shape.ts';
import { allMembers } from '../../rules/roles.ts';
import { isDecimal } from '../../values/custom-types.ts';
import type { Warn } from '../finding.ts';
import { type Marked, markedIn, propertyOptionsIn } from '../marked.ts';

const ofClassesOnly = [
  'Entity',
  'BeanPathRoot',
  'NoBeanPathRoot',
  'StaticFacadeDefinition',
  'BuildVersionDefinition',
];

const ofActionsOnly = ['Action', 'Forced', 'ModalOpener', 'ModalCloser'];

const ofMembersOnly = [
  ...ofActionsOnly,
  'Property',
  'Tooltip',
  'Hidden',
  'Disabled',
  'Format',
  'Group',
  'Chart',
  'BeanPathRedirect',
];

/** Those that say how an element is shown or guarded, and so need one. */
const ofElements = [...ofMembersOnly, 'Title', 'ColumnOrder', 'Tabbed', 'BeanPathEndPoint', 'Roles'];

function fixOnClass(name: string, { entity }: Shape): string | undefined {
  if (name === 'Disabled' && entity)
    return 'To make its records read-only, write @Entity({ write: [] }), or `disableEdit()` and `disableDelete()`.';
  if (name === 'Hidden' && entity) return 'To keep its records from users, write @Roles(…).';
  if (name === 'Disabled' || name === 'Hidden') return 'Put it on the property that holds the object.';
  const isOfMembers = [
    'Transient',
    'Stored',
    'Inverse',
    'Rollup',
    ...ofMembersOnly,
    ...wiringDecorators,
  ].includes(name);
  return isOfMembers ? 'Put it on a member.' : undefined;
}

function takesFormat(type: ValueType): boolean {
  if (type.kind !== 'custom')
    return (
      ['number', 'bigint', 'instant', 'day'].includes(type.kind) ||
      (type.kind === 'string' && type.clock !== undefined)
    );
  const { codec } = type;
  if (isDecimal(type) || !codec.format) return isDecimal(type);
  // Only a value can tell what text a type gives.
  const samples = { string: ['1', '2001-02-03', '2001-02-03T04:05:06Z'], number: [1], bigint: [1n] };
  const givesPlainText = (stored: string | number | bigint): boolean => {
    try {
      return reformatted(codec.format!(codec.load(stored), 'en-US'), 'en-US', {}) !== undefined;
    } catch {
      return false;
    }
  };
  return (
    codec.format.length > 2 ||
    samples[(codec.storedAs ?? 'string') as keyof typeof samples].some(givesPlainText)
  );
}

/** What a decorator needs and a member lacks. Of a type that is not known, nothing can be said. */
function lackOf(name: string, { role, type, marks }: Member): string | undefined {
  if (role === 'action') {
    if (name === 'Property')
      return 'a property. A method is one only if it is not async and has no parameters';
    return ['Transient', 'Group', 'Tabbed', 'BeanPathEndPoint'].includes(name) ? 'a property' : undefined;
  }
  if (ofActionsOnly.includes(name)) return 'a method';
  const { kind } = itemType(type);
  if (kind === 'unknown') return undefined;
  if (name === 'Format' && !marks.Chart && !takesFormat(itemType(type)))
    return kind === 'custom'
      ? 'a value type whose `format` gives a plain number or date, or takes the options as its third parameter'
      : 'a number or a date';
  if (name === 'Chart' && type.kind !== 'list') return 'a list';
  if (name === 'Tabbed' && (type.kind !== 'object' || shapeIn(type)!.entity)) return 'a single part';
  const needsObjects = name === 'ColumnOrder' || name === 'BeanPathEndPoint';
  return needsObjects && kind !== 'object' ? 'a part, or a list of objects' : undefined;
}

/** Whether `@Property` on a private field says only what the store needs to know. */
function servesStore({ marks, form }: Marked, { typed }: Shape): boolean {
  const isForStore = (key: string): boolean => key === 'type' || key === 'onDelete';
  const hasSchema = marks.Property!.some((given) => '_zod' in Object(given));
  // Without type facts, a schema is what gives the field its type.
  return form === 'field' && !(hasSchema && typed) && Object.keys(propertyOptionsIn(marks)).every(isForStore);
}

/** Why a decorator does nothing on what is no element, and what to write. */
function fixOffElement(name: string, marked: Marked, shape: Shape): string | undefined {
  if (name === 'Transient' && marked.form === 'method')
    return 'on a method, which is never stored. Remove it.';
  if (name === 'Unique' && !marked.form)
    return 'on a static or #private field, which is never stored. Remove it.';
  if (!ofElements.includes(name)) return undefined;
  const special = [...hookNames, ...wiringDecorators].find((each) => marked.marks[each]);
  const isPrivate = marked.private || /^[_#]/.test(marked.name);
  // What is never shown is hidden and disabled as well.
  if ((special || isPrivate) && (name === 'Hidden' || name === 'Disabled')) return undefined;
  if (special)
    return `beside @${special}, whose member users never reach. Remove it, or write a second member.`;
  if (isPrivate) {
    if (name === 'Property' && servesStore(marked, shape)) return undefined;
    return name === 'Property'
      ? 'on a private member. Check the value in `validate()`, or make the member public.'
      : 'on a private member, which users never reach. Make the member public, or remove the decorator.';
  }
  const isRedirected = shape.redirects.some((each) => 'method' in each && each.method === marked);
  if (name === 'BeanPathRedirect' && isRedirected) return undefined;
  return marked.static
    ? 'on a static member, unless that is a method marked with @Action().'
    : 'on a method that serves another member. Put it on that member.';
}

function fixOnMember(name: string, marked: Marked, shape: Shape, isStored: boolean): string | undefined {
  if (ofClassesOnly.includes(name)) return 'on a member. Put it on the class.';
  if (name === 'PostConstruct' || name === 'PreDestroy') {
    const hook = name === 'PostConstruct' ? '@OnCreate()' : '@BeforeDelete()';
    if (isStored) return `in a record. Write ${hook}${shape.entity ? '' : ' in the entity'}.`;
    return marked.static ? 'on a static member. Remove `static`.' : undefined;
  }
  const member = allMembers(shape).find(({ marks }) => marks === marked.marks);
  if (!member) return fixOffElement(name, marked, shape);
  const lack = lackOf(name, member);
  return lack && `here. It is for ${lack}.`;
}

export function checkDecorators(shape: Shape, isStored: boolean, warn: Warn): void {
  for (const name of Object.keys(shape.marks)) {
    const fix = fixOnClass(name, shape);
    if (fix) warn('ignored-decorator', undefined, `@${name} does nothing on a class. ${fix}`);
  }
  for (const marked of markedIn(shape)) {
    for (const name of Object.keys(marked.marks)) {
      const fix = fixOnMember(name, marked, shape, isStored);
      if (fix) warn('ignored-decorator', marked, `@${name} does nothing ${fix}`);
    }
  }
}
