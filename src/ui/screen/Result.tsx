import type { ReactNode } from 'react';
import { idOf } from '../../app/forms/identity.ts';
import { useScreenState } from '../contexts.ts';
import { deferred } from '../deferred.tsx';

const ResultCard = deferred(async () => (await import('../forms/ResultCard.tsx')).ResultCard);

/** The place on a page where the object or list that an action returns is shown. */
export function Result(): ReactNode {
  const result = useScreenState((state) => state.result);
  return result && <ResultCard key={idOf(result)} shown={result} />;
}
