import { type ReactNode, useState } from 'react';
import type { Draft } from '../../app/forms/draft.ts';
import { RowPager } from '../../app/lists/row-pager.ts';
import type { Key } from '../../model/values/record-key.ts';
import { useScreen } from '../contexts.ts';
import { Button } from '../controls/Button.tsx';
import { useLoaded } from '../use-loaded.ts';

/**
 * Previous and next within the list that the user came from. They are those of the moment when the record
 * was opened, so an edit that takes it out of the list does not lose the place.
 */
export function RecordSteps({ draft: { entity, key } }: { draft: Draft }): ReactNode {
  const screen = useScreen();
  const { say, lastList } = screen;
  const [load] = useState(() =>
    lastList instanceof RowPager && lastList.entity === entity && key !== undefined
      ? async (signal: AbortSignal) =>
          (await import('../../app/records/neighbours.ts')).neighboursIn(screen, lastList, key, signal)
      : undefined,
  );
  const { value: found, loading, error, retry } = useLoaded(load);
  if (error)
    return (
      <Button
        tone="quiet"
        icon="alert"
        label={say('The list could not be read. Try again')}
        onClick={retry}
      />
    );
  if (!load || (!found && !loading)) return null;

  const { locale } = screen.runtime.language;
  const [number, count] = [found && found.index + 1, found?.total].map((each) =>
    each?.toLocaleString(locale),
  );
  const step = (label: string, to: Key | undefined): ReactNode => (
    <Button
      icon="down"
      label={label}
      disabled={to === undefined}
      onClick={() => void screen.go(screen.locationOf(entity, to))}
    />
  );
  return (
    <div className="bp-steps">
      <span className="bp-count">
        {number && count ? say('{number} of {count}', { number, count }) : number}
      </span>
      {step(say('Previous record'), found?.previous)}
      {step(say('Next record'), found?.next)}
    </div>
  );
}
