/** The figures under a table of a form. They follow the rows as they are now, saved or not. */
import type { Bean } from '../../model/elements/bean.ts';
import { numberFormat } from '../../model/elements/labels.ts';
import { accessOf } from '../../model/rules/access.ts';
import type { Waits } from '../../model/rules/verdicts.ts';
import { storedForm } from '../../model/values/custom-types.ts';
import { compareDecimals, decimalAverage, DecimalSum } from '../../model/values/decimal-sums.ts';
import { decimalText } from '../../model/values/decimal-text.ts';
import { isAbsent } from '../../model/values/live-values.ts';
import { textOf } from '../cells/text-of.ts';
import { type TotalKind, totalTitles } from '../totals/chosen-totals.ts';

export function totalOf({ kind, member }: Bean): TotalKind | undefined {
  const { total } = member.options;
  return kind === 'number' && total && Object.hasOwn(totalTitles, total) ? total : undefined;
}

/** Undefined for a cell that is empty or hidden, or holds no finite number. */
function digitsIn(cell: Bean | undefined, waits: Waits): string | undefined {
  if (!cell) return undefined;
  const { visible, pending } = accessOf(cell);
  if (pending) waits.push(pending.then(() => undefined));
  const value = visible ? cell.read(waits) : undefined;
  if (isAbsent(value)) return undefined;
  const { type } = cell.member;
  return decimalText(type.kind === 'custom' ? storedForm(value as object, type.codec) : (value as number));
}

function figureOf(total: TotalKind, terms: readonly string[]): string {
  if (total === 'min') return terms.reduce((a, b) => (compareDecimals(a, b) <= 0 ? a : b));
  if (total === 'max') return terms.reduce((a, b) => (compareDecimals(a, b) >= 0 ? a : b));
  const sum = new DecimalSum();
  for (const term of terms) sum.add(term);
  return total === 'sum' ? sum.text : decimalAverage(sum.text, terms.length);
}

/** A figure as its column writes values. An average, which need not be one of them, is written as a number. */
function figureText(column: Bean, total: TotalKind, digits: string): string {
  const { type, format = { maximumFractionDigits: 2 } } = column.member;
  const storedAs = type.kind === 'custom' ? type.codec.storedAs : type.kind;
  if (total === 'average' && !(type.kind === 'custom' && type.codec.format && storedAs !== 'bigint'))
    return numberFormat(column.tree.language.locale, format as Intl.NumberFormatOptions).format(
      digits as `${number}`,
    );
  const stored = storedAs === 'decimal' ? digits : storedAs === 'bigint' ? BigInt(digits) : Number(digits);
  return textOf(column, type.kind === 'custom' ? type.codec.load(stored) : stored);
}

/** The figure of a column over some rows, without rounding on the way. `waits` gets the answers that are still to come. */
export function totalText(table: Bean, column: Bean, rows: readonly object[], waits: Waits): string {
  const total = totalOf(column)!;
  const cellOf = (row: object): Bean | undefined =>
    table.row(row).branch.find(({ name }) => name === column.name);
  const terms = rows.flatMap((row) => digitsIn(cellOf(row), waits) ?? []);
  return terms.length === 0 ? '–' : figureText(column, total, figureOf(total, terms));
}
