import { useEffect, useMemo, useState } from 'react';
import { creationDenial } from '../app/work/creation-denial.ts';
import type { Shape } from '../model/facts/shape.ts';
import type { Eventually } from '../model/rules/eventually.ts';
import type { Denial } from '../model/rules/permissions.ts';
import { useScreen } from './contexts.ts';

const undecided: Denial = { isHidden: false, reason: '' };

/** The answer of a guard, which is asked again when `subject` changes. An async one denies until its first answer. */
export function useDenial(ask: () => Eventually<Denial | undefined>, subject: unknown): Denial | undefined {
  // oxlint-disable-next-line react/exhaustive-deps -- the subject stands for all that the guard reads
  const answer = useMemo(() => ask(), [subject]);
  const [latest, setLatest] = useState<Denial | undefined>(undecided);
  useEffect(() => {
    let isCurrent = true;
    if (answer instanceof Promise)
      void answer.then((denial) => {
        if (isCurrent) setLatest(denial);
      });
    return () => {
      isCurrent = false;
    };
  }, [answer]);
  return answer instanceof Promise ? latest : answer;
}

export function useCreationDenial(shape: Shape | undefined): Denial | undefined {
  const screen = useScreen();
  return useDenial(() => shape && creationDenial(screen.newWorkspace(), shape), shape);
}
