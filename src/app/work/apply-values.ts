import { isData, isList, sameStored } from '../../data/records/stored-values.ts';
import type { Data, Stored } from '../../data/store.ts';
import type { Bean } from '../../model/elements/bean.ts';
import { creatableShapes, instantiate } from '../../model/facts/instantiate.ts';
import { type Shape, shapeIn } from '../../model/facts/shape.ts';
import { isAmongChoices } from '../../model/rules/choices.ts';
import {
  HiddenError,
  InvalidError,
  requireEnabled,
  RuleError,
  writeChecked,
} from '../../model/rules/enforce.ts';
import { isWithheld, lacksRole } from '../../model/rules/roles.ts';
import { say } from '../../model/text/language.ts';
import { itemsOf } from '../../model/values/live-values.ts';
import { addItem, listFor, removeItem } from './list-edits.ts';
import type { Workspace } from './workspace.ts';

export interface Applying {
  work: Workspace;
  /** Makes a value that is no part from the form in which it was given. */
  read(bean: Bean, given: Stored): unknown;
}

/** The element that a name stands for. A private, withheld or unknown member gets one answer, which tells nothing of it. */
export function memberOf(holder: Bean, name: string, role?: 'action'): Bean {
  const bean = holder.branch.find(
    (child) => child.name === name && (child.role === 'action') === (role === 'action'),
  );
  if (bean && !isWithheld(bean.member, bean.tree.language)) return bean;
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
  /** The tables and parts whose objects are in place, with the rows of each table. Their values may need another turn. */
  readonly #rows = new Map<Bean, object[]>();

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
      if (!bean.member.setter && bean.member.stored && bean.enabled) await this.#write(bean, given);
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
    requireEnabled(bean);
    if (!(await isAmongChoices(bean, value))) throw invalid(bean, 'Pick one of the listed values');
    await replaceItems(bean, itemsOf(value));
  }

  async #writePart(bean: Bean, given: Stored): Promise<void> {
    if (!isData(given)) throw invalid(bean);
    const { held } = bean;
    if (
      !held ||
      (given.$from === null && !this.#rows.has(bean)) ||
      (given.$type !== undefined && given.$type !== bean.shape!.name)
    ) {
      requireEnabled(bean);
      bean.set(instantiate(shapeFor(bean, given)));
      this.#rows.set(bean, []);
    }
    await this.apply(bean, given);
  }

  /** A row with `$from` is the one that is stored at that index. Any other is new, and a stored one that is left out is removed. */
  async #writeRows(table: Bean, given: Stored): Promise<void> {
    if (!isList(given) || !given.every(isData)) throw invalid(table);
    if (!this.#rows.has(table)) {
      const stored = [...itemsOf(table.get())] as object[];
      const rows = given.map((row) =>
        row.$from === undefined || row.$from === null
          ? instantiate(shapeFor(table, row))
          : Number.isInteger(row.$from) && stored[row.$from as number],
      );
      const kept = new Set(rows);
      if (!rows.every(Boolean) || kept.size < rows.length) throw invalid(table);
      if (rows.length !== stored.length || rows.some((row, index) => row !== stored[index])) {
        requireEnabled(table);
        await replaceItems(table, rows);
      }
      this.#rows.set(table, rows as object[]);
    }
    for (const [index, row] of this.#rows.get(table)!.entries())
      await this.apply(table.row(row), given[index]!);
  }
}

/**
 * Writes values by member name into an object or an action's arguments, as a user could have: through the rules.
 * A value that changes nothing is never refused. Throws a `RuleError`, and may by then have written other values.
 */
export const applyValues = (holder: Bean, values: Data, setup: Applying): Promise<void> =>
  setup.work.scope.run(() => new Applier(setup).apply(holder, values));
