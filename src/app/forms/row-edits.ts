import type { Bean } from '../../model/elements/bean.ts';
import { itemsOf } from '../../model/values/live-values.ts';
import { addItem, removeItem } from '../work/list-edits.ts';
import type { Form } from './form.ts';

// Rows are written at once and checked on save, since a list may have to pass through an invalid length.
export const addRow = (form: Form, table: Bean, row: unknown): Promise<void> =>
  form.change(table, () => addItem(table, row));

export const removeRow = (form: Form, table: Bean, index: number): Promise<void> =>
  form.change(table, () => removeItem(table, index));

/** A set and a join table keep no order, and a list with `addTo` or `removeFrom` is changed by those alone. */
export const keepsOrder = ({ member: { type, options }, rules }: Bean): boolean =>
  type.kind === 'list' && !type.set && !options.through && !rules.addTo && !rules.removeFrom;

export const moveRow = (form: Form, table: Bean, from: number, to: number): Promise<void> =>
  form.change(table, () => {
    const rows = itemsOf(table.get());
    return table.set(rows.toSpliced(from, 1).toSpliced(to, 0, rows[from]));
  });
