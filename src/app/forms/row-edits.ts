import type { Bean } from '../../model/elements/bean.ts';
import { addItem, removeItem } from '../work/list-edits.ts';
import type { Form } from './form.ts';

// Rows are written at once and checked on save, since a list may have to pass through an invalid length.
export const addRow = (form: Form, table: Bean, row: unknown): Promise<void> =>
  form.change(table, () => addItem(table, row));

export const removeRow = (form: Form, table: Bean, index: number): Promise<void> =>
  form.change(table, () => removeItem(table, index));
