import type { Bean } from '../../model/elements/bean.ts';
import type { Clock } from '../../model/facts/shape.ts';
import { isNumeric } from '../controls/Value.tsx';

const clockOf = ({ member: { type } }: Bean): Clock | undefined =>
  type.kind === 'string' ? type.clock : undefined;

/** Such a column needs room for €1,000,000.00. */
const isMoney = ({ member: { format } }: Bean): boolean => format !== undefined && 'currency' in format;

/** Whether a column holds text of any length, and so shares the spare width. */
export const isStretchy = (bean: Bean): boolean =>
  bean.role === 'property' &&
  !isNumeric(bean) &&
  bean.kind !== 'date' &&
  !clockOf(bean) &&
  bean.kind !== 'checkbox' &&
  bean.member.type.kind !== 'enum';

/** A column's width by its type and title, for where its content does not tell. */
export function columnWidth(bean: Bean, title: string): number {
  const byType = isStretchy(bean)
    ? 164
    : bean.member.type.kind === 'instant' || clockOf(bean)?.hasDay
      ? 208
      : (isNumeric(bean) && !isMoney(bean)) || bean.kind === 'checkbox'
        ? 104
        : 136;
  return Math.max(byType, Math.min(240, title.length * 7 + 48));
}
