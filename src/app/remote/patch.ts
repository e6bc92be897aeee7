import { fieldOf, isData, isList, sameStored } from '../../data/records/stored-values.ts';
import type { Data, Stored } from '../../data/store.ts';
import { type Bean, editedMembers } from '../../model/elements/bean.ts';
import { shapeIn } from '../../model/facts/shape.ts';
import { lacksInput } from '../../model/rules/inputs.ts';
import { isWithheld } from '../../model/rules/roles.ts';
import { Refusal } from '../../model/text/language.ts';
import { isDomainObject, itemsOf } from '../../model/values/live-values.ts';
import { entityOf, isKeyOf } from '../../model/values/record-key.ts';
import { sameValue } from '../../model/values/same-value.ts';
import { holdsParts } from '../work/apply-values.ts';
import type { Workspace } from '../work/workspace.ts';
import type { Steps } from './protocol.ts';

/** What each part held when it came from the server, and where in its list it stood. */
export const partOrigins = new WeakMap<object, { data: Data; index?: number }>();

/** The values that the server gave for members that are in no stored field. */
export const givenValues = new WeakMap<object, Record<string, unknown>>();

/** Whether the user has set a member that is in no stored field. */
export function isEditedAside(owner: object, name: string, value: unknown): boolean {
  const given = givenValues.get(owner);
  return (
    (editedMembers.get(owner)?.has(name) ?? false) &&
    !(given && name in given && sameValue(given[name], value))
  );
}

export const refersToUnsaved = (value: unknown, { session }: Workspace): boolean =>
  [value, ...itemsOf(value)].some(
    (item) => entityOf(item) !== undefined && !session.originOf(item as object),
  );

export function leafOf(bean: Bean, value: unknown, work: Workspace): Stored {
  if (refersToUnsaved(value, work)) throw new Refusal('Save the new record that this one refers to first.');
  return work.session.encoder.value(value, bean.member.type, bean.path);
}

const typeOf = (part: Bean): Data => (part.shape?.class ? { $type: part.shape.name } : {});

/** Each row names the stored row that it stands for, so that the server can keep what the browser has never seen of it. */
function rowsPatch(table: Bean, base: Stored | undefined, work: Workspace): Stored {
  const stored = isList(base) ? base : [];
  const unclaimed = new Set(stored.keys());
  const rows = itemsOf(table.get())
    .filter(isDomainObject)
    .map((object) => {
      const row = table.row(object);
      const { data, index = -1 } = partOrigins.get(object) ?? {
        data: work.session.encoder.fields(object, shapeIn(table.member.type)),
      };
      const from =
        unclaimed.has(index) && sameStored(stored[index], data)
          ? index
          : [...unclaimed].find((other) => sameStored(stored[other], data));
      if (from === undefined) return { ...typeOf(row), ...patchOf(row, undefined, work) };
      unclaimed.delete(from);
      return { $from: from, ...patchOf(row, stored[from] as Data, work) };
    });
  return [...rows, ...Array.from(unclaimed, (index) => ({ $remove: index }))];
}

function valueOf(bean: Bean, base: Stored | undefined, work: Workspace): Stored {
  const value = bean.get();
  if (!holdsParts(bean) || value === undefined || value === null) return leafOf(bean, value, work);
  if (!bean.isContainer) return rowsPatch(bean, base, work);
  const isKept = isData(base) && (base.$type === undefined || base.$type === bean.shape!.name);
  return { ...typeOf(bean), ...patchOf(bean, isKept ? base : undefined, work) };
}

/**
 * What a server must write to make its object like this one: values by member name, in the order in which the user
 * set them. `base` is what the server has. Without it, all that a user could enter is given.
 */
export function patchOf(holder: Bean, base: Data | undefined, work: Workspace): Data {
  const order = [...(editedMembers.get(holder.held!) ?? [])];
  const rank = ({ name }: Bean): number => (order.includes(name) ? order.indexOf(name) : order.length);
  const patch: Record<string, Stored> = {};
  for (const bean of holder.branch.toSorted((a, b) => rank(a) - rank(b))) {
    const { member, name, owner } = bean;
    if (bean.role === 'action' || !owner || !member.writable || isWithheld(member, bean.tree.language))
      continue;
    const old = base && fieldOf(base, name);
    if (bean.role === 'parameter') {
      if (bean.enabled) patch[name] = valueOf(bean, undefined, work);
    } else if (!member.stored || bean.holder !== holder) {
      if (isEditedAside(owner, member.name, bean.get())) patch[name] = valueOf(bean, undefined, work);
    } else if (base || !(member.marks.Disabled || lacksInput(bean))) {
      const value = valueOf(bean, old, work);
      const isNested = holdsParts(bean) && typeof value === 'object' && value !== null;
      const isSame = base !== undefined && (isNested ? changesNothing(value, old) : sameStored(value, old));
      // A setter may write it on the server too, and the user's own value must then win.
      if (
        !isSame ||
        (order.includes(name) && typeof value !== 'object' && !isKeyOf(holder.shape, member) && bean.enabled)
      )
        patch[name] = value;
    }
  }
  return patch;
}

function changesNothing(patch: Stored, old: Stored | undefined): boolean {
  if (isList(patch))
    return (
      isList(old) &&
      old.length === patch.length &&
      patch.every((row, index) => sameStored(row, { $from: index }))
    );
  return (
    isData(old) &&
    Object.keys(patch as Data).every((name) => name === '$type') &&
    (old.$type === undefined || old.$type === (patch as Data).$type)
  );
}

export function stepsTo(bean: Bean): Steps {
  const { parent } = bean;
  if (!parent) return [];
  const isRow = parent.kind === 'table' && bean.role !== 'action' && bean.object !== undefined;
  return [...stepsTo(parent), isRow ? itemsOf(parent.get()).indexOf(bean.object) : bean.name];
}

/** The element that holds an object, at or below another. */
export function holderOf(object: object, from: Bean): Bean | undefined {
  if (from.held === object) return from;
  for (const bean of from.branch.filter((child) => child.member.stored && holdsParts(child))) {
    const inner = bean.isContainer
      ? bean.held
        ? [bean]
        : []
      : itemsOf(bean.get())
          .filter(isDomainObject)
          .map((row) => bean.row(row));
    for (const part of inner) {
      const found = holderOf(object, part);
      if (found) return found;
    }
  }
  return undefined;
}
