import { Fragment, type ReactNode, useEffect, useReducer } from 'react';
import { textOf } from '../../app/cells/text-of.ts';
import type { Bean } from '../../model/elements/bean.ts';
import { valueText } from '../../model/elements/labels.ts';
import { itemType } from '../../model/facts/shape.ts';
import { accessOf } from '../../model/rules/access.ts';
import { isUnanswered, type Waits } from '../../model/rules/verdicts.ts';
import { messageOf } from '../../model/text/language.ts';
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

interface Reading {
  value?: unknown;
  failure?: string;
  isPending?: boolean;
}

function readSafely(bean: Bean, waits: Waits): Reading {
  const { visible, failure } = accessOf(bean);
  try {
    return visible ? { value: bean.read(waits), isPending: isUnanswered(bean) } : { failure };
  } catch (error) {
    return { failure: messageOf(error, bean.tree.language) };
  }
}

/** Reads an element outside a form: nothing where it is hidden, the error where it throws, and again once it answers. */
export function useReading(bean: Bean): Reading {
  const [, redraw] = useReducer((count: number) => count + 1, 0);
  const waits: Waits = [];
  const reading = readSafely(bean, waits);
  const [answer] = waits;
  useEffect(() => void answer?.then(redraw), [answer]);
  return reading;
}
