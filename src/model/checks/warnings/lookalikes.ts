/** Names that other frameworks give to guards and hooks. Here they are ordinary members. */
import type { HookName, Member, Operation, Shape } from '../../facts/shape.ts';
import { allMembers } from '../../rules/roles.ts';
import { lowerFirst } from '../../text/words.ts';
import type { Warn } from '../finding.ts';
import { unseenMethodsOf } from './unseen-methods.ts';

const hookLookalikes: [RegExp, HookName][] = [
  [/^(onCreate|onCreated|onNew|onInit)$/, 'OnCreate'],
  [/^(before|pre|on)(Save|Insert|Update|Create|Persist|Commit)$/, 'BeforeSave'],
  [/^(before|pre|on)(Delete|Remove|Destroy)$/, 'BeforeDelete'],
  [/^(after|post)(Save|Insert|Update|Create|Persist|Commit|Delete|Remove|Destroy)$/, 'AfterCommit'],
  [/^on(Saved|Inserted|Updated|Deleted|Removed)$/, 'AfterCommit'],
];

const guardLookalikes: [RegExp, Operation][] = [
  [/^((can|may|allow)(Edit|Update|Modify|Save|Write)|canBe(Edited|Updated|Modified))$/, 'edit'],
  [/^(is(Editable|Writable|Read[Oo]nly)|(disable|hide)Edit)$/, 'edit'],
  [/^((can|may|allow)(Delete|Remove|Destroy)|canBe(Deleted|Removed))$/, 'delete'],
  [/^(is(Deletable|Removable)|(disable|hide)Delete)$/, 'delete'],
  [/^(can|may|allow)(Create|Insert)$/, 'create'],
];

const guardTexts: Record<Operation, string> = {
  edit: '`disableEdit()`',
  delete: '`disableDelete()`',
  create: '`static disableCreate(user)`',
};

const firstFor = <T>(name: string, table: [RegExp, T][]): T | undefined =>
  table.find(([pattern]) => pattern.test(name))?.[1];

/** The rule that a name suggests, unless the class has that rule too, which may well be what calls it. */
function missingRule(name: string, shape: Shape): string | undefined {
  if (name === 'disable' || name === 'hide')
    return shape.entity ? '`disableEdit()`' : `\`${name}Xyz()\` beside the property that holds the object`;
  if (name === 'isValid') return shape.rules.validate ? undefined : '`validate()`';
  const [, verb] = /^(?:can|may)(\p{Lu}.*)$/u.exec(name) ?? [];
  const action =
    verb && shape.members.find((each) => each.role === 'action' && each.name === lowerFirst(verb));
  if (action) return action.rules.disable || action.rules.hide ? undefined : `\`disable${verb}()\``;
  const operation = shape.entity && firstFor(name, guardLookalikes);
  return operation && !shape.guards[operation] ? guardTexts[operation] : undefined;
}

function checkMember(member: Member, shape: Shape, warn: Warn): void {
  const { role, marks, place, stored } = member;
  const at = { name: member.getter ?? member.name, place };
  // A stored field is data, unless it has the very name of a guard.
  if (marks.Action || marks.Property || (stored && !/^(hide|disable)\p{Lu}/u.test(member.name))) return;
  const [what, mark] = role === 'action' ? ['a button', '@Action()'] : ['a property', '@Property()'];
  const otherwise = `If it is meant as ${what}, mark it with ${mark}.`;
  const hook = role === 'action' ? firstFor(at.name, hookLookalikes) : undefined;
  const rule = missingRule(at.name, shape);
  if (hook) {
    const fix = shape.entity ? `Mark it with @${hook}()` : `Give the entity a method marked with @${hook}()`;
    warn('not-a-hook', at, `It is a button, and never runs by itself. ${fix}. ${otherwise}`);
  } else if (rule) {
    warn(
      'not-a-guard',
      at,
      `It is ${what}, and guards nothing. Write ${rule}, which returns the reason to refuse. ${otherwise}`,
    );
  }
}

export function checkLookalikes(shape: Shape, warn: Warn): void {
  for (const member of allMembers(shape)) checkMember(member, shape, warn);
  if (!shape.entity) return;
  for (const method of unseenMethodsOf(shape)) {
    const hook = firstFor(method.name, hookLookalikes);
    const rule = method.isPrivate ? undefined : missingRule(method.name, shape);
    if (hook && !shape.hooks[hook])
      warn(
        'not-a-hook',
        method,
        `It never runs by itself. Mark ${method.isStatic ? 'a method that is not static' : 'it'} with @${hook}().`,
      );
    else if (rule && !/^(hide|disable)\p{Lu}/u.test(method.name))
      warn('not-a-guard', method, `It is never asked. Write ${rule}, which returns the reason to refuse.`);
  }
}
