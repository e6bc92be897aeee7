/** Options of decorators that do not exist, name nothing, or do not fit their member. */
import { kindOf } from '../../elements/kinds.ts';
import { hintedTypes } from '../../facts/class-shape.ts';
import {
  Action,
  type ActionOptions,
  Chart,
  type ChartOptions,
  Entity,
  type EntityOptions,
  type PropertyOptions,
  type Unique,
} from '../../facts/decorators.ts';
import { registry } from '../../facts/facts.ts';
import type { InverseOptions } from '../../facts/inverse.ts';
import { argumentsOf } from '../../facts/marks.ts';
import {
  isQueryable,
  itemType,
  type Member,
  type Shape,
  shapeIn,
  storedValuesOf,
} from '../../facts/shape.ts';
import { allMembers } from '../../rules/roles.ts';
import { didYouMean } from '../../text/words.ts';
import { isBytes, isDecimal } from '../../values/custom-types.ts';
import { jsonSchemaOf } from '../../values/free-json.ts';
import type { Warn } from '../finding.ts';
import { markedIn, propertyOptionsIn } from '../marked.ts';
import { variantsOf } from '../reach.ts';
import { checkViews } from './ignored-views.ts';

type Complain = (message: string) => void;

/** The compiler sees to it that no option is left out. */
const keysOf = <Key extends string>(options: Record<Key, true>): string[] => Object.keys(options);

const knownOptions = {
  Entity: keysOf<keyof EntityOptions>({
    name: true,
    table: true,
    key: true,
    plural: true,
    icon: true,
    indexes: true,
    rows: true,
    sort: true,
    views: true,
    write: true,
    unique: true,
    migrations: true,
  }),
  Property: keysOf<keyof PropertyOptions>({
    multiline: true,
    widget: true,
    maxSize: true,
    onDelete: true,
    tones: true,
    total: true,
    column: true,
    through: true,
    type: true,
  }),
  Action: keysOf<keyof ActionOptions>({ confirm: true, primary: true, danger: true, parameters: true }),
  Unique: keysOf<keyof NonNullable<Parameters<typeof Unique>[0]>>({ ignoreCase: true }),
  Inverse: keysOf<keyof InverseOptions>({ type: true }),
  Chart: keysOf<keyof ChartOptions>({ type: true, x: true, y: true }),
};

function checkKeys(decorator: keyof typeof knownOptions, options: unknown, complain: Complain): void {
  if (options === undefined) return;
  const known = knownOptions[decorator];
  const listing = `Its options are ${known.join(', ')}.`;
  if (typeof options !== 'object' || options === null || Array.isArray(options))
    return complain(`@${decorator} takes an object of options. ${listing}`);
  if ('~standard' in options)
    return complain('Only schemas of zod 4 are checked. Write one with `zod` or `zod/mini`.');
  for (const key of Object.keys(options))
    if (!known.includes(key))
      complain(`@${decorator} has no option \`${key}\`.${didYouMean(key, known) || ` ${listing}`}`);
}

function checkIndexes(shape: Shape, complain: Complain): void {
  const fields = [shape, ...variantsOf(shape)].flatMap(storedValuesOf);
  const names = [...fields.map(({ name }) => name), ...shape.entity!.key];
  for (const name of [argumentsOf(shape.marks, Entity)?.[0]?.indexes ?? []].flat()) {
    const type = fields.find((field) => field.name === name)?.type;
    if (!names.includes(name))
      complain(`The index \`${name}\` names no stored field.${didYouMean(String(name), names)}`);
    else if (type?.kind === 'list' || (type?.kind === 'object' && !type.shape().entity))
      complain(`The index \`${name}\` names a part or a list, which cannot have one. Remove it.`);
  }
}

function checkIcon({ marks, class: type }: Shape, complain: Complain): void {
  const { icon } = argumentsOf(marks, Entity)?.[0] ?? {};
  if (icon === undefined || !type || registry.facts.get(type)?.icon) return;
  complain(
    registry.facts.has(type)
      ? `The icon \`${icon}\` was not found. Write a name from lucide.dev within @Entity() itself, as \`icon: 'users'\`.`
      : 'An `icon` needs the Vite plugin, which puts it into the bundle.',
  );
}

function checkParameters({ marks, parameters }: Member, complain: Complain): void {
  const names = parameters.map(({ name }) => name);
  for (const [name, schema] of Object.entries(argumentsOf(marks, Action)?.[0]?.parameters ?? {})) {
    if (!names.includes(name)) complain(`There is no parameter \`${name}\`.${didYouMean(name, names)}`);
    else if (!('_zod' in Object(schema))) complain(`The parameter \`${name}\` needs a schema of zod 4.`);
  }
}

function checkAxes({ marks, type }: Member, complain: Complain): void {
  const options = argumentsOf(marks, Chart)?.[0];
  const item = options && shapeIn(type);
  if (!item?.typed) return;
  const names = item.members.map(({ name }) => name);
  for (const name of [options!.x, options!.y])
    if (name !== undefined && !names.includes(name))
      complain(`The chart names \`${name}\`, which its items lack.${didYouMean(name, names)}`);
}

function checkFit(member: Member, complain: Complain): void {
  const { type, rules, marks } = member;
  const { kind } = itemType(type);
  if ((kind === 'unknown' && !jsonSchemaOf(type)) || marks.Hidden) return;
  const { widget, multiline, maxSize } = propertyOptionsIn(marks);
  const holdsBytes = isBytes(itemType(type));
  const isText =
    kind === 'string' || (kind === 'custom' && !holdsBytes && kindOf(member, false) !== 'number');
  const isChoice = type.kind !== 'list' && kindOf(member, rules.choice !== undefined) === 'combobox';
  if (multiline && !isText && kind !== 'unknown') complain('`multiline` is for text. Remove it.');
  if (isDecimal(type) && member.schema && hintedTypes.ofSchema(member.schema).kind === 'number')
    complain('No decimal passes a schema for numbers. Write `z.instanceof(Decimal).refine(…)`.');
  if (maxSize !== undefined && kind !== 'file' && !holdsBytes)
    complain('`maxSize` is for files. Limit other values with a schema.');
  if (widget === 'image' && kind !== 'file') complain('The widget `image` is for a `File`.');
  if (widget === 'radio' && !isChoice) complain('The widget `radio` is for one value among choices.');
  if (['email', 'url', 'password', 'markdown', 'color'].includes(widget as string) && !isText)
    complain(`The widget \`${widget}\` is for text.`);
}

const toneNames = ['success', 'warning', 'danger', 'info'];

function checkTones({ type, marks }: Member, complain: Complain): void {
  const { tones } = propertyOptionsIn(marks);
  const item = itemType(type);
  if (tones === undefined) return;
  if (item.kind !== 'enum') return complain('`tones` is for an enum or a union of literals. Remove it.');
  const values = item.options.map(({ value }) => String(value));
  for (const [value, tone] of Object.entries(tones ?? {})) {
    if (!values.includes(value))
      complain(
        `\`tones\` names \`${value}\`, which is none of its values.${didYouMean(value, values) || ` They are ${values.join(', ')}.`}`,
      );
    if (!toneNames.includes(String(tone)))
      complain(`There is no tone \`${String(tone)}\`. Write one of ${toneNames.join(', ')}.`);
  }
}

function checkTotal(shape: Shape, member: Member, complain: Complain): void {
  const { total } = member.options;
  if (total === undefined) return;
  const kinds = ['sum', 'average', 'min', 'max'];
  if (!kinds.includes(total)) complain(`\`${total}\` is no total. Use ${kinds.join(', ')}.`);
  else if (member.type.kind !== 'unknown' && kindOf(member, false) !== 'number')
    complain('`total` is for numbers. Remove it.');
  else if (shape.entity && member.rules.hide)
    complain('A list shows no `total` of what a rule may hide. Remove it.');
  else if (shape.entity && !isQueryable(member))
    complain('A list can total only what is stored. Mark it with @Stored().');
}

export function checkOptions(shape: Shape, warn: Warn): void {
  const about =
    (at?: { name: string }): Complain =>
    (message) =>
      warn('ignored-option', at, message);
  // A subclass that shares its base's records only repeats the base's options.
  if (shape.entity && shape.entity.class === shape.class) {
    checkKeys('Entity', shape.marks.Entity?.[0], about());
    checkIndexes(shape, about());
    checkIcon(shape, about());
    checkViews(shape, about());
  }
  for (const marked of markedIn(shape)) {
    checkKeys('Property', propertyOptionsIn(marked.marks), about(marked));
    checkKeys('Action', marked.marks.Action?.[0], about(marked));
    checkKeys('Unique', marked.marks.Unique?.[0], about(marked));
    checkKeys('Inverse', marked.marks.Inverse?.[1], about(marked));
    checkKeys('Chart', marked.marks.Chart?.[0], about(marked));
  }
  for (const member of allMembers(shape)) {
    checkAxes(member, about(member));
    checkTones(member, about(member));
    checkTotal(shape, member, about(member));
    if (member.role === 'action') checkParameters(member, about(member));
    else checkFit(member, about(member));
  }
}
