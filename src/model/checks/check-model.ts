import { findBean, rootOf } from '../elements/bean-tree.ts';
import { kindOf, lacksWidget } from '../elements/kinds.ts';
import { subclassesOf, shapeOfClass } from '../facts/class-shape.ts';
import { ColumnOrder } from '../facts/decorators.ts';
import { argumentsOf } from '../facts/marks.ts';
import { itemType, type Member, type Shape, shapeIn, type StoredField, type Stray } from '../facts/shape.ts';
import { allMembers } from '../rules/roles.ts';
import { messageOf } from '../text/language.ts';
import { closest, didYouMean, lowerFirst, upperFirst } from '../text/words.ts';
import { uniqueFaults } from './check-unique.ts';
import { type Finding, findingText, severities } from './finding.ts';

type Report = (id: Finding['id'], at: { name: string; place?: string } | undefined, message: string) => void;

export function describeStray(shape: Shape, { method, target }: Stray): string {
  const targets = shape.members.flatMap((member) => [
    upperFirst(member.name),
    ...member.parameters.map((parameter) => upperFirst(member.name) + upperFirst(parameter.name)),
  ]);
  const match = closest(target, targets);
  const fix = match
    ? `Did you mean \`${method.name.replace(target, match)}\`?`
    : 'Make it private, or mark it with @Action() or @Property().';
  return `There is no member \`${lowerFirst(target)}\`. ${fix}`;
}

const isShown = (used: Member | StoredField): boolean => 'role' in used && !used.marks.Hidden;

function checkColumns(
  names: readonly string[] | undefined,
  of: Shape | undefined,
  at: Member | undefined,
  report: Report,
) {
  const known = of?.members.map((member) => member.name) ?? [];
  for (const name of names ?? []) {
    if (!of || known.includes(name)) continue;
    report(
      'unknown-column',
      at,
      `The column order names \`${name}\`, which ${of.name} lacks.${didYouMean(name, known)}`,
    );
  }
}

function checkMember(member: Member, report: Report, at: { name: string; place?: string } = member): void {
  const { type, rules } = member;
  if (rules.validate?.neverValid) reportNeverValid(rules.validate, report);
  if (member.undescribed) {
    report(
      'undescribed-parameters',
      at,
      'Its parameters are unknown. Use the Vite plugin, or @Action({ parameters }).',
    );
  }
  for (const parameter of member.parameters) {
    checkMember(parameter, report, { name: `${member.name}.${parameter.name}`, place: member.place });
  }
  const item = itemType(type);
  const shownAsText = lacksWidget(kindOf(member, rules.choice !== undefined), type);
  if (shownAsText && item.kind !== 'object' && !member.options.widget && !member.marks.Chart) {
    const name = item.kind === 'unknown' ? item.name : item.kind;
    report(
      'no-widget',
      at,
      `The type ${name} has no widget, so it is shown read-only. Give it a schema, or hide it.`,
    );
  }
}

function reportNeverValid(method: { name: string; place?: string }, report: Report): void {
  report(
    'never-valid',
    method,
    "It returns `false` or a message, and both mean invalid. Write `return isValid || 'Message'`.",
  );
}

function checkShape(shape: Shape, report: Report): void {
  for (const [at, message] of uniqueFaults(shape)) report('cannot-be-unique', at, message);
  for (const stray of shape.strays)
    report('utility-without-member', stray.method, describeStray(shape, stray));
  if (shape.rules.validate?.neverValid) reportNeverValid(shape.rules.validate, report);
  checkColumns(argumentsOf(shape.marks, ColumnOrder), shape, undefined, report);
  for (const member of allMembers(shape)) {
    checkMember(member, report);
    if (member.marks.ColumnOrder)
      checkColumns(argumentsOf(member.marks, ColumnOrder), shapeIn(member.type), member, report);
  }
  for (const redirect of shape.redirects) {
    const root = rootOf(shape);
    if (findBean(root, redirect.path)) continue;
    const near = findBean(root, redirect.path.split('.').slice(0, -1).join('.'))?.branch ?? [];
    const hint = didYouMean(
      redirect.path,
      near.map((bean) => bean.path),
    );
    const at = 'member' in redirect ? redirect.member : redirect.method;
    report('redirect-to-nowhere', at, `There is no element \`${redirect.path}\`.${hint}`);
  }
}

function checkEntity(shape: Shape, report: Report): void {
  if (!shape.entity)
    return report('not-an-entity', undefined, 'It is listed as an entity. Mark it with @Entity().');
  const fields = shape.fields.map((field) => field.name);
  for (const name of shape.entity.key) {
    if (fields.includes(name) || (name === 'id' && shape.entity.key.length === 1)) continue;
    report('unknown-key', undefined, `The key \`${name}\` is not a stored field.${didYouMean(name, fields)}`);
  }
  for (const name of shape.secrets ?? []) {
    report(
      'private-state',
      { name, place: shape.place },
      'A #private field cannot be stored. Declare it `private`.',
    );
  }
  const fix = 'It must be constructible without arguments. Give each parameter of its constructor a default.';
  if (shape.needsArguments) return report('not-constructible', undefined, fix);
  try {
    if (shape.class && !shape.abstract) Reflect.construct(shape.class, []);
  } catch (error) {
    report('not-constructible', undefined, `${fix} Its constructor threw: ${messageOf(error)}`);
  }
}

/** Checks an app's entities, its other domain classes, and every part that they reach. */
export function checkModel(entities: readonly Shape[], others: readonly Shape[] = []): Finding[] {
  const findings = new Map<string, Finding>();
  const reporter =
    (shape: Shape): Report =>
    (id, at, message) => {
      const place = at?.place ?? shape.place;
      const finding = {
        id,
        severity: severities[id],
        className: shape.name,
        member: at?.name,
        message,
        place,
      };
      findings.set(findingText(finding), finding);
    };

  const registered = new Map<string, Shape>();
  for (const shape of entities) {
    checkEntity(shape, reporter(shape));
    const name = shape.entity?.name;
    if (name === undefined) continue;
    if (registered.has(name)) {
      reporter(shape)(
        'duplicate-entity',
        undefined,
        `Two entities are named ${name}. Rename one with @Entity({ name }).`,
      );
    }
    registered.set(name, shape);
  }

  const pending = new Set([...entities, ...others]);
  for (const shape of pending) {
    checkShape(shape, reporter(shape));
    for (const type of shape.class ? subclassesOf(shape.class) : []) {
      const subclass = shapeOfClass(type);
      if (subclass.entity?.name !== shape.entity?.name) continue;
      pending.add(subclass);
      if (shape.entity && subclass.marks.Roles !== shape.marks.Roles)
        reporter(subclass)(
          'roles-on-subclass',
          undefined,
          `It shares the records of ${shape.name}, so @Roles cannot guard it alone. Give it an @Entity() of its own.`,
        );
    }
    const inputs = allMembers(shape).flatMap((member) =>
      member.role === 'action' ? member.parameters : [member],
    );
    for (const used of [...inputs, ...shape.fields]) {
      const target = shapeIn(used.type);
      if (!target?.entity) {
        // Parts that are never shown follow no conventions.
        if (target && isShown(used) && !target.marks.BeanPathEndPoint) pending.add(target);
      } else if (entities.length > 0 && !registered.has(target.entity.name)) {
        const at = inputs.find((member) => member.name === used.name) ?? used;
        reporter(shape)(
          'unregistered-entity',
          at,
          `It refers to ${target.name}. Add that class to the app's entities.`,
        );
      }
    }
  }
  return [...findings.values()];
}
