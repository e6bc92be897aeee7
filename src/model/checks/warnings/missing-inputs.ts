/** Members for which a form cannot offer the input that their class asks for. */
import { kindOf, lacksWidget } from '../../elements/kinds.ts';
import { creatableShapes, tryConstruct } from '../../facts/construct.ts';
import { itemType, type Member, type Shape, shapeIn } from '../../facts/shape.ts';
import { allMembers } from '../../rules/roles.ts';
import { didYouMean } from '../../text/words.ts';
import type { Placed, Warn } from '../finding.ts';

const builtInWidgets = ['email', 'url', 'password', 'radio', 'image', 'markdown', 'color'];

/** What to say of a widget's name that is neither built in nor among the app's own. */
export function unknownWidgetText(name: string | undefined, own: readonly string[]): string | undefined {
  const known = [...builtInWidgets, ...own];
  if (name === undefined || known.includes(name)) return undefined;
  const fix = /^(textarea|multiline)$/i.test(name)
    ? ' Write `multiline: true`.'
    : didYouMean(String(name), known) || ` Pick one of ${known.join(', ')}, or give your own in \`widgets\`.`;
  return `There is no widget \`${name}\`.${fix}`;
}

export function checkWidgetNames(shape: Shape, own: readonly string[], warn: Warn): void {
  for (const member of allMembers(shape)) {
    const text = unknownWidgetText(member.options.widget, own);
    if (text) warn('unknown-widget', member, text);
  }
}

/** Whether a user is asked to add a part, none of whose classes can be made without arguments. */
function cannotEnter(member: Member, holder: Shape): boolean {
  const { type, writable, marks, rules, options } = member;
  const part = shapeIn(type);
  if (!part?.class || part.entity || !writable || marks.Disabled || options.widget) return false;
  if (!['container', 'tabs', 'table'].includes(kindOf(member, rules.choice !== undefined)) || rules.choice)
    return false;
  const shapes = creatableShapes(part);
  if (shapes.length === 0 || shapes.some(tryConstruct)) return false;
  // A part that its owner starts with need not be added.
  return type.kind === 'list' || !member.stored || !Reflect.get(tryConstruct(holder) ?? {}, member.name);
}

function checkInput(member: Member, at: Placed, holder: Shape, warn: Warn): void {
  const { type, rules } = member;
  const item = itemType(type);
  const shownAsText = lacksWidget(kindOf(member, rules.choice !== undefined), type);
  if (shownAsText && item.kind !== 'object' && !member.options.widget && !member.marks.Chart) {
    const name =
      item.kind === 'unknown' ? item.name : item.kind === 'custom' ? `${item.codec.name}[]` : item.kind;
    const fix =
      name === 'Related'
        ? 'Mark it with @Inverse.'
        : 'Give it a schema, describe its class with defineValueType, or hide it.';
    warn('no-widget', at, `The type ${name} has no widget, so it is shown read-only. ${fix}`);
  }
  if (member.role !== 'action' && cannotEnter(member, holder))
    warn(
      'not-enterable',
      at,
      `A form cannot make a new ${shapeIn(type)!.name}, whose constructor throws without arguments. Describe the class with defineValueType, or set the value in an action and mark it with @Disabled().`,
    );
}

export function checkInputs(shape: Shape, warn: Warn): void {
  for (const member of allMembers(shape)) {
    if (member.undescribed)
      warn(
        'undescribed-parameters',
        member,
        'Its parameters are unknown. Use the Vite plugin, or @Action({ parameters }).',
      );
    checkInput(member, member, shape, warn);
    for (const parameter of member.parameters)
      checkInput(parameter, { name: `${member.name}.${parameter.name}`, place: member.place }, shape, warn);
  }
}
