import { type ReactNode, useState } from 'react';
import { Draft } from '../../app/forms/draft.ts';
import { newRecord } from '../../app/forms/new-records.ts';
import type { EntityType } from '../../app/runtime/runtime.ts';
import type { Screen } from '../../app/screen/screen.ts';
import { RuleError } from '../../model/rules/enforce.ts';
import { useScreen } from '../contexts.ts';
import { Failure, Loading } from '../controls/Notice.tsx';
import { RecordSteps } from '../records/RecordSteps.tsx';
import { NotFound } from '../screen/NotFound.tsx';
import { useLoaded } from '../use-loaded.ts';
import { FormPage } from './FormPage.tsx';
import { RecoveryOffer } from './RecoveryOffer.tsx';
import { RelatedLists } from './RelatedLists.tsx';

/** The draft that the present route names. Undefined where there is no such record. */
async function routedDraft(screen: Screen, entity: EntityType): Promise<Draft | undefined> {
  const { route, prepared } = screen.state.getState();
  if (prepared) return new Draft(prepared.value, prepared.work, true);
  const work = screen.newWorkspace();
  if (route.key === undefined) return new Draft(await newRecord(work, entity, route.params), work).ready();
  const key = screen.runtime.catalog.parseKey(entity, route.key);
  const object = key === undefined ? undefined : await work.session.get(entity, key);
  return object && new Draft(object, work).ready();
}

function readable(key: string): string {
  try {
    return decodeURIComponent(key);
  } catch {
    return key;
  }
}

export function RecordPage({ entity }: { entity: EntityType }): ReactNode {
  const screen = useScreen();
  const [load] = useState(() => () => routedDraft(screen, entity));
  const { value: draft, loading, error, retry } = useLoaded(load);
  if (loading) return <Loading />;
  if (error)
    return (
      <Failure
        title={screen.say(
          error instanceof RuleError ? 'This is not available' : 'The record could not be loaded',
        )}
        text={screen.explain(error)}
        retry={error instanceof RuleError ? undefined : retry}
      />
    );
  return draft ? (
    <FormPage form={draft} above={<RecoveryOffer draft={draft} />} steps={<RecordSteps draft={draft} />}>
      <RelatedLists draft={draft} />
    </FormPage>
  ) : (
    <NotFound entity={entity} name={readable(screen.state.getState().route.key ?? '')} />
  );
}
