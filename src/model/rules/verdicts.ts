import type { Bean } from '../elements/bean.ts';
import type { Declaration } from '../facts/shape.ts';
/** The answers of async `hide` and `disable` rules, kept so that elements can still be evaluated at once. */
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

const verdicts = new WeakMap<Bean, Map<Declaration, Verdict>>();

const refuses = (): boolean => true;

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
export function askRule(bean: Bean, method: Declaration, ask: () => unknown, waits: Waits): unknown {
  let verdict = verdicts.get(bean)?.get(method);
  if (!verdict || (!verdict.pending && verdict.revision !== bean.tree.revision)) {
    const answer = ask();
    if (!isPromise(answer)) return answer;
    verdict = verdictFrom(answer, bean.tree.revision, verdict?.read ?? refuses);
    verdicts.set(bean, (verdicts.get(bean) ?? new Map<Declaration, Verdict>()).set(method, verdict));
  }
  if (verdict.pending) waits.push(verdict.pending);
  return verdict.read();
}
