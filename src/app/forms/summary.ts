import type { Bean } from '../../model/elements/bean.ts';
import { columnsOf, fieldsOf } from '../../model/elements/presentation.ts';
import { isDomainObject, itemsOf } from '../../model/values/live-values.ts';
import { entityOf } from '../../model/values/record-key.ts';
import { textOf } from '../cells/text-of.ts';

const isStored = (bean: Bean): boolean => Boolean(bean.member.stored);

/** All that an element stores, as text: a line for each row of a table. */
export function summaryOf(bean: Bean): string {
  const value = bean.get();
  const inLine = (beans: readonly Bean[]): string =>
    beans.filter(isStored).map(summaryOf).filter(Boolean).join(', ').replaceAll('\n', '; ');
  if (bean.isContainer) return isDomainObject(value) ? inLine(fieldsOf(bean)) : '';
  if (bean.kind !== 'table') return textOf(bean, value);
  return itemsOf(value)
    .filter(isDomainObject)
    .map((row) => (entityOf(row) ? bean.row(row).title : inLine(columnsOf(bean.row(row)))))
    .join('\n');
}
