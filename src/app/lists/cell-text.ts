import { Decoder } from '../../data/records/decode.ts';
import type { Bean } from '../../model/elements/bean.ts';
import type { ShownCell } from '../cells/cell.ts';
import { textOf } from '../cells/text-of.ts';

/** A cell's value holds no records and no instances. */
const decoder = new Decoder(
  () => ({}),
  () => undefined,
);

export const cellValue = (column: Bean, { value = null }: ShownCell): unknown =>
  decoder.value(value, column.member.type);

export function cellText(column: Bean, cell: ShownCell): string {
  if (cell.text !== undefined || cell.value === undefined) return cell.text ?? '';
  return column.kind === 'table'
    ? (cell.value as number).toLocaleString(column.tree.language.locale)
    : textOf(column, cellValue(column, cell));
}
