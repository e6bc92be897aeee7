import { useEffect, useReducer } from 'react';
import type { Bean } from '../../model/elements/bean.ts';
import { accessOf } from '../../model/rules/access.ts';
import { isUnanswered, type Waits } from '../../model/rules/verdicts.ts';
import { messageOf } from '../../model/text/language.ts';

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
