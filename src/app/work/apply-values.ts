import { fieldOf, isData, isList, sameStored } from '../../data/records/stored-values.ts';
import type { Data, Stored } from '../../data/store.ts';
import type { Bean } from '../../model/elements/bean.ts';
import { creatableShapes } from '../../model/facts/construct.ts';
import { instantiate } from '../../model/facts/instantiate.ts';
import { type Shape, shapeIn } from '../../model/facts/shape.ts';
import { decidedAccess } from '../../model/rules/access.ts';
import { isAmongChoices } from '../../model/rules/choices.ts';
import {
  awaitEnabled,
  HiddenError,
  InvalidError,
  RuleError,
  writeChecked,
} from '../../model/rules/enforce.ts';
import { isWithheld, lacksRole } from '../../model/rules/roles.ts';
import { say } from '../../model/text/language.ts';
import { isAbsent, isDomainObject, itemsOf } from '../../model/values/live-values.ts';
import { carryGuarded, holdsGuarded } from './guarded-values.ts';
import { addItem, listFor, removeItem } from './list-edits.ts';
import type { Workspace } from './workspace.ts';

export interface Applying {
  work: Workspace;
  /** Makes a value that is no part from the form in which it was given. */
  read(bean: Bean, given: Stored): unknown;
}

/** An entry of `$earlier`. Without a value, it stands for a change to which parts or rows there are. */
export type EarlierEdit = { at: readonly (string | number)[]; value?: Stored };

type PlacedRow = [row: object, values: Data];

/** The element that a name stands for. A private, withheld or unknown member gets one answer, which tells nothing of it. */
export function memberOf(holder: Bean, name: string, role?: 'action'): Bean {
  const bean = holder.branch.find(
    (child) => child.name === name && (child.role === 'action') === (role === 'action'),
  );
  if (bean && bean.kind !== 'related' && !isWithheld(bean.member, bean.tree.language)) return bean;
  throw new HiddenError(
    holder.path ? `${holder.path}.${name}` : name,
    say(holder.tree.language, 'There is no such member'),
  );
}

export const invalid = (bean: Bean, text = 'This value is not valid'): InvalidError =>
  new InvalidError(bean.path, say(bean.tree.language, text));

/** The class that a part is given as: the declared one, or the subclass that `$type` names. */
function shapeFor(bean: Bean, { $type }: Data): Shape {
  const shapes = creatableShapes(shapeIn(bean.member.type)!);
  const shape = $type === undefined ? shapes[0] : shapes.find(({ name }) => name === $type);
  if (!shape || lacksRole(shape.marks, bean.tree.language)) throw invalid(bean);
  return shape;
}

/** Whether an element holds parts whose fields are edited, as opposed to picked from choices. */
export const holdsParts = (bean: Bean): boolean =>
  bean.isContainer || (bean.kind === 'table' && !shapeIn(bean.member.type)!.entity && !bean.rules.choice);

/** Gives a list other items, by way of its `addTo` and `removeFrom` methods if it has any. */
async function replaceItems(table: Bean, items: readonly unknown[]): Promise<void> {
  if (!table.rules.addTo && !table.rules.removeFrom) return table.set(listFor(table, items));
  const [before, after] = [new Set(itemsOf(table.get())), new Set(items)];
  for (const item of before)
    if (!after.has(item)) await removeItem(table, itemsOf(table.get()).indexOf(item));
  for (const item of after) if (!before.has(item)) await addItem(table, item);
}

class Applier {
  readonly #setup: Applying;
  /** The tables whose rows are in place. Their values may need another turn. */
  readonly #rows = new Map<Bean, PlacedRow[]>();

  constructor(setup: Applying) {
    this.#setup = setup;
  }

  async apply(holder: Bean, values: Data): Promise<void> {
    const names = Object.keys(values).filter((name) => name !== '$type' && name !== '$from');
    const all = names
      .map((name) => memberOf(holder, name))
      .map((bean) => ({ bean, given: values[bean.name]!, before: bean.get() }));
    // One value may be what enables another or makes it valid, so each that is refused gets another turn.
    for (let pending = all; pending.length > 0;) {
      const refused: { entry: (typeof all)[number]; error: RuleError }[] = [];
      for (const entry of pending) {
        try {
          await this.#write(entry.bean, entry.given);
        } catch (error) {
          if (!(error instanceof RuleError)) throw error;
          // What a setter has written is not the user's to write, although their copy of it comes along.
          const isDerived =
            !(error instanceof InvalidError) &&
            error.path === entry.bean.path &&
            !this.#same(entry.bean, entry.before, entry.bean.get());
          if (!isDerived) refused.push({ entry, error });
        }
      }
      if (refused.length === pending.length) throw refused[0]!.error;
      pending = refused.map(({ entry }) => entry);
    }
    // A setter may have overwritten a value that was given too.
    if (!all.some(({ bean }) => bean.member.setter || !bean.member.stored)) return;
    for (const { bean, given } of all)
      if (!bean.member.setter && bean.member.stored && (await decidedAccess(bean)).enabled)
        await this.#write(bean, given);
  }

  #same({ member: { type }, path }: Bean, a: unknown, b: unknown): boolean {
    const { encoder } = this.#setup.work.session;
    return a === b || sameStored(encoder.value(a, type, path), encoder.value(b, type, path));
  }

  async #write(bean: Bean, given: Stored): Promise<void> {
    if (holdsParts(bean) && given !== null)
      return bean.isContainer ? this.#writePart(bean, given) : this.#writeRows(bean, given);
    const value = await this.#setup.read(bean, given);
    if (this.#same(bean, value, bean.get())) return;
    if (!bean.rules.addTo && !bean.rules.removeFrom) return writeChecked(bean, value);
    await awaitEnabled(bean);
    if (!(await isAmongChoices(bean, value))) throw invalid(bean, 'Pick one of the listed values');
    await replaceItems(bean, itemsOf(value));
  }

  async #writePart(bean: Bean, given: Stored): Promise<void> {
    await this.#placePart(bean, given);
    await this.apply(bean, given as Data);
  }

  /** A part that is there stays, unless another class is given. That one takes over what the user could not have reset. */
  async #placePart(bean: Bean, given: Stored): Promise<void> {
    if (!isData(given)) throw invalid(bean);
    if (bean.held && (given.$type === undefined || given.$type === bean.shape!.name)) return;
    await awaitEnabled(bean);
    const part = instantiate(shapeFor(bean, given));
    if (bean.held) carryGuarded(bean, part, this.#setup.work);
    bean.set(part);
  }

  async #writeRows(table: Bean, given: Stored): Promise<void> {
    for (const [row, values] of await this.#placeRows(table, given)) await this.apply(table.row(row), values);
  }

  /**
   * A row with `$from` is the one that is stored at that index. Any other is new, and a stored one that is left out is removed.
   * Where it has guarded values and new rows are given too, `$remove` must name it: one of those may be meant for it.
   */
  async #placeRows(table: Bean, given: Stored): Promise<PlacedRow[]> {
    if (!isList(given) || !given.every(isData)) throw invalid(table);
    const known = this.#rows.get(table);
    if (known) return known;
    const stored = [...itemsOf(table.get())] as object[];
    function storedAt(index: Stored): object {
      const row = Number.isInteger(index) && stored[index as number];
      if (!row) throw invalid(table);
      return row;
    }
    const placed = given
      .filter(({ $remove }) => $remove === undefined)
      .map((row): PlacedRow => [
        isAbsent(row.$from) ? instantiate(shapeFor(table, row)) : storedAt(row.$from!),
        row,
      ]);
    const rows = placed.map(([row]) => row);
    const removed = given.flatMap(({ $remove }) => ($remove === undefined ? [] : [storedAt($remove)]));
    const named = new Set([...rows, ...removed]);
    if (named.size < given.length) throw invalid(table);
    if (rows.length !== stored.length || rows.some((row, index) => row !== stored[index])) {
      await awaitEnabled(table);
      const isLost = (row: object): boolean =>
        !named.has(row) && holdsGuarded(table.row(row), this.#setup.work);
      if (placed.some(([, { $from }]) => isAbsent($from)) && stored.some(isLost))
        throw invalid(
          table,
          'Its rows have values that you cannot change. Name each stored row with $from or $remove',
        );
      await replaceItems(table, rows);
    }
    this.#rows.set(table, placed);
    return placed;
  }

  /**
   * Repeats a user's edits in their order, since a field may have been hidden or disabled after they filled it.
   * Each passes the rules. One that is refused is passed over, unless it is the last for its element.
   */
  async applyAfter(edits: readonly EarlierEdit[], root: Bean, values: Data): Promise<void> {
    const refused = new Map<Bean, Stored>();
    for (const { at, value } of edits) {
      let bean: Bean | undefined;
      try {
        bean = await this.#reach(root, values, at);
        if (value === undefined || (holdsParts(bean) && value !== null)) continue;
        refused.delete(bean);
        await this.#write(bean, value);
      } catch (error) {
        if (!(error instanceof RuleError)) throw error;
        if (bean) refused.set(bean, value!);
      }
    }
    await this.apply(root, values);
    for (const [bean, value] of refused) await this.#write(bean, value);
  }

  /** The element that some steps lead to. The parts and rows on the way are put in place as the final values have them. */
  async #reach(holder: Bean, values: Stored | undefined, [name, ...rest]: EarlierEdit['at']): Promise<Bean> {
    if (name === undefined) return holder;
    const bean = memberOf(holder, String(name));
    if (!holdsParts(bean)) {
      if (rest.length > 0) throw invalid(bean);
      return bean;
    }
    const given = (isData(values) ? fieldOf(values, bean.name) : undefined) ?? undefined;
    if (bean.isContainer) {
      if (given !== undefined) await this.#placePart(bean, given);
      if (!bean.held && rest.length > 0) throw invalid(bean);
      return this.#reach(bean, given, rest);
    }
    const placed = given === undefined ? undefined : await this.#placeRows(bean, given);
    const [index, ...inner] = rest;
    if (index === undefined) return bean;
    const [row, rowValues] = placed?.[Number(index)] ?? [itemsOf(bean.get())[Number(index)]];
    if (!isDomainObject(row) || inner.length === 0) throw invalid(bean);
    return this.#reach(bean.row(row), rowValues, inner);
  }
}

function isEarlierEdit(edit: Stored): edit is EarlierEdit {
  const at = isData(edit) ? edit.at : undefined;
  return (
    isList(at) && at.length > 0 && at.every((step) => typeof step === 'string' || typeof step === 'number')
  );
}

/**
 * Writes values by member name into an object or an action's arguments, as a user could have: through the rules.
 * A value that changes nothing is never refused. Throws a `RuleError`, and may by then have written other values.
 */
export async function applyValues(
  holder: Bean,
  { $earlier = [], ...values }: Data,
  setup: Applying,
): Promise<void> {
  if (!isList($earlier) || !$earlier.every(isEarlierEdit)) throw invalid(holder);
  await setup.work.scope.run(() => new Applier(setup).applyAfter($earlier, holder, values));
}
