import { Fragment, type ReactNode } from 'react';
import { textOf } from '../../app/cells/text-of.ts';
import type { Bean } from '../../model/elements/bean.ts';
import { valueText } from '../../model/elements/labels.ts';
import { itemType } from '../../model/facts/shape.ts';
import { isAbsent, itemsOf } from '../../model/values/live-values.ts';
import { useScreen } from '../contexts.ts';
import { Link } from './Link.tsx';

export const isNumeric = (bean: Bean): boolean => bean.kind === 'number' || bean.kind === 'table';

/** A value to read: enums as badges, references as links, all else as text. */
export function Value({
  bean,
  value,
  tabIndex,
}: {
  bean: Bean;
  value: unknown;
  tabIndex?: number;
}): ReactNode {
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
  const { widget } = bean.member.options;
  if (widget === 'color' && value && type.kind !== 'list')
    return (
      <>
        <span className="bp-swatch" style={{ backgroundColor: textOf(bean, value) }} />
        {textOf(bean, value)}
      </>
    );
  const href =
    widget === 'email'
      ? `mailto:${encodeURI(String(value)).replaceAll('?', '%3F')}`
      : widget === 'url' && /^https?:\/\//i.test(String(value)) && String(value);
  if (href && value)
    return (
      <a
        href={href}
        target={widget === 'url' ? '_blank' : undefined}
        rel="noopener noreferrer"
        tabIndex={tabIndex}
      >
        {String(value)}
      </a>
    );
  const location = screen.router && screen.locationOfRecord(value);
  return location ? (
    <Link to={location} tabIndex={tabIndex}>
      {textOf(bean, value)}
    </Link>
  ) : (
    textOf(bean, value)
  );
}
