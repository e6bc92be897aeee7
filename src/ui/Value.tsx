import { Fragment, type ReactNode } from 'react';
import type { Bean } from '../model/bean.ts';
import { isAbsent } from '../model/choices.ts';
import { valueText } from '../model/labels.ts';
import { messageOf } from '../model/language.ts';
import { accessOf } from '../model/pipeline.ts';
import { isKeyOf } from '../model/record-key.ts';
import { itemType } from '../model/shape.ts';
import { itemsOf } from '../model/value-type.ts';
import { useScreen } from './contexts.ts';
import { Link } from './Link.tsx';

/** A value as text: a key without grouping, a table as its number of rows. */
export function textOf(bean: Bean, value: unknown): string {
  const { member, tree, holder } = bean;
  if (member.options.widget === 'password') return value ? '••••••••' : '';
  if (bean.kind === 'table') return itemsOf(value).length.toLocaleString(tree.language.locale);
  const format =
    member.format ??
    (bean.kind === 'number' && isKeyOf(holder?.shape, member) ? { useGrouping: false } : undefined);
  return valueText(value, member.type, tree.language, format);
}

export const isNumeric = (bean: Bean): boolean => bean.kind === 'number' || bean.kind === 'table';

/** A value to read: enums as badges, references as links, all else as text. */
export function Value({ bean, value }: { bean: Bean; value: unknown }): ReactNode {
  const screen = useScreen();
  if (isAbsent(value)) return null;
  const { type } = bean.member;
  if (itemType(type).kind === 'enum') {
    return (type.kind === 'list' ? itemsOf(value) : [value]).map((item) => (
      <Fragment key={String(item)}>
        <span className="bp-badge">{valueText(item, itemType(type), bean.tree.language)}</span>{' '}
      </Fragment>
    ));
  }
  const location = screen.router && screen.locationOfRecord(value);
  return location ? <Link to={location}>{textOf(bean, value)}</Link> : textOf(bean, value);
}

/** Reads an element outside a form: nothing where it is hidden, and the error where it throws. */
export function readSafely(bean: Bean): { value?: unknown; failure?: string } {
  const { visible, failure } = accessOf(bean);
  try {
    return visible ? { value: bean.get() } : { failure };
  } catch (error) {
    return { failure: messageOf(error, bean.tree.language) };
  }
}
