/** The answers of async getters and of async `hide` and `disable` rules, kept so that elements can still be evaluated at once. */
import type { Bean } from '../elements/bean.ts';
import type { Declaration, Member } from '../facts/shape.ts';
import { isPromise } from './eventually.ts';

/** The rules that have yet to answer. Whoever asks a rule brings a list to add them to. */
export type Waits = Promise<void>[];

interface Verdict {
  /** That of the tree, when the rule was asked. */
  revision: number;
  /** Gives the latest answer, or throws the latest error. */
  read: () => unknown;
  pending?: Promise<void>;
}

const verdicts = new WeakMap<Bean, Map<Declaration | Member, Verdict>>();

const refuses = (): boolean => true;

const nothingYet = (): undefined => undefined;

function verdictFrom(answer: Promise<unknown>, revision: number, read: Verdict['read']): Verdict {
  const verdict: Verdict = { revision, read };
  async function settle(): Promise<void> {
    try {
      const value = await answer;
      verdict.read = () => value;
    } catch (error) {
      verdict.read = () => {
        throw error;
      };
    }
    verdict.pending = undefined;
  }
  verdict.pending = settle();
  return verdict;
}

/**
 * Asks a rule of an element. An async one refuses until its first answer. After a change its last answer stands
 * while it is asked again, or an input would lock on each keystroke.
 */
export function askRule(
  bean: Bean,
  method: Declaration | Member,
  ask: () => unknown,
  waits: Waits,
  atFirst: Verdict['read'] = refuses,
): unknown {
  let verdict = verdicts.get(bean)?.get(method);
  if (!verdict || (!verdict.pending && verdict.revision !== bean.tree.revision)) {
    const answer = ask();
    if (!isPromise(answer)) return answer;
    verdict = verdictFrom(answer, bean.tree.revision, verdict?.read ?? atFirst);
    verdicts.set(bean, (verdicts.get(bean) ?? new Map<Declaration | Member, Verdict>()).set(method, verdict));
  }
  if (verdict.pending) waits.push(verdict.pending);
  return verdict.read();
}

/** Asks an async getter in the same way. It gives nothing until its first answer. */
export const askGetter = (bean: Bean, ask: () => unknown, waits: Waits): unknown =>
  askRule(bean, bean.member, ask, waits, nothingYet);

/** Whether an async getter has been asked, and has yet to give its first answer. */
export const isUnanswered = (bean: Bean): boolean =>
  Boolean(bean.member.async) && verdicts.get(bean)?.get(bean.member)?.read === nothingYet;

/** Whether an element is an async getter, or lies within one. */
export const isAwaited = (bean: Bean | undefined): boolean =>
  bean !== undefined && (bean.member.async ?? isAwaited(bean.parent));

/** Waits until the async getters among some elements, and those above them, have answered or failed. */
export async function awaitValues(beans: readonly (Bean | undefined)[]): Promise<void> {
  const waits: Waits = [];
  for (const bean of beans) {
    for (let each = bean; each; each = each.parent) {
      try {
        if (each.member.async) each.read(waits);
      } catch {
        // The element gives the error to whoever reads it.
      }
    }
  }
  if (waits.length === 0) return;
  await Promise.all(waits);
  await awaitValues(beans);
}
