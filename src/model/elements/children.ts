import { itemType, type Member, type Redirect, type RuleName, type ValueType } from '../facts/shape.ts';
import type { Bean, BeanSetup } from './bean.ts';

const join = (path: string, name: string): string => (path ? `${path}.${name}` : name);

/** The stand-in member of a root or a row, which no object declares. */
export function wholeObject(name: string, type: ValueType, marks: Member['marks']): Member {
  return { name, role: 'property', type, marks, rules: {}, parameters: [], options: {}, writable: true };
}

export function rowOf(table: Bean, object: object): Bean {
  const { tree, name, path } = table;
  const member = wholeObject(name, itemType(table.member.type), {});
  return new tree.Element({ tree, member, name, path, parent: table, rules: {}, object }, 'container');
}

function bind(member: Member, holder: Bean): BeanSetup['rules'] {
  const rules: BeanSetup['rules'] = {};
  for (const name in member.rules)
    rules[name as RuleName] = { method: member.rules[name as RuleName]!, holder };
  return rules;
}

/** The redirects of all objects from here up to the root, innermost first, so that the outermost wins. */
function redirectsAbove(bean: Bean): { redirect: Redirect; holder: Bean; path: string }[] {
  const found = [];
  let below: Bean | undefined;
  for (let holder: Bean | undefined = bean; holder; below = holder, holder = holder.parent) {
    // A row and its table share one shape, and the row has the object.
    if (holder.kind === 'table' && below?.path === holder.path) continue;
    for (const redirect of holder.shape?.redirects ?? []) {
      found.push({ redirect, holder, path: join(holder.path, redirect.path) });
    }
  }
  return found;
}

/** Builds the members, columns or parameters of an element. */
export function childrenOf(parent: Bean): Bean[] {
  const isAction = parent.role === 'action' && parent.kind !== 'hidden';
  if (!isAction && !parent.isContainer && parent.kind !== 'table') return [];
  const redirects = redirectsAbove(parent);
  return (isAction ? parent.member.parameters : parent.shape!.members).map((member) => {
    const setup: BeanSetup = {
      tree: parent.tree,
      member,
      name: member.name,
      path: join(parent.path, member.name),
      parent,
      holder: parent,
      rules: bind(member, isAction ? parent.holder! : parent),
    };
    for (const { redirect, holder, path } of redirects) {
      if (path !== setup.path) continue;
      if ('rule' in redirect) setup.rules[redirect.rule] = { method: redirect.method, holder };
      else
        Object.assign(setup, {
          member: redirect.member,
          holder,
          rules: { ...setup.rules, ...bind(redirect.member, holder) },
        });
    }
    return new setup.tree.Element(setup);
  });
}
