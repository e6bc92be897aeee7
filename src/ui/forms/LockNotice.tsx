import { type ReactNode, useSyncExternalStore } from 'react';
import type { Draft } from '../../app/forms/draft.ts';
import { denialFor } from '../../app/work/permitted.ts';
import type { Operation } from '../../model/facts/shape.ts';
import { type Denial, lacksWriteRole } from '../../model/rules/permissions.ts';
import { useScreen } from '../contexts.ts';
import { Icon } from '../controls/Icon.tsx';
import { useForm, useFormStatus } from '../form-context.ts';
import { useDenial } from '../use-denial.ts';

/** What a guard says of a draft's record. It is asked again whenever the stored record changes. */
export function useRecordDenial(draft: Draft | undefined, operation: Operation): Denial | undefined {
  const base = (): unknown => draft?.base;
  const stored = useSyncExternalStore(useForm().work.changed.subscribe, base, base);
  return useDenial(
    () => (!draft || draft.isNew ? undefined : denialFor(draft.work, operation, draft.object)),
    stored,
  );
}

/** Whether there is nothing to save. Edits made before the lock keep their buttons, so that they can be cancelled. */
export function useIsLocked(draft: Draft | undefined): boolean {
  const dirty = useFormStatus((status) => status.dirty);
  return useRecordDenial(draft, 'edit') !== undefined && !dirty;
}

/** Why a record cannot be changed, said once for all its fields. */
export function LockNotice({ draft }: { draft: Draft }): ReactNode {
  const denial = useRecordDenial(draft, 'edit');
  const { say } = useScreen();
  const dirty = useFormStatus((status) => status.dirty);
  const isReader = lacksWriteRole(draft.root.shape!, 'edit', draft.root.tree.language);
  if (!denial?.reason || (denial.isHidden && !dirty && !isReader)) return null;
  return (
    <div className="bp-banner" data-tone="info" role="status">
      <Icon name="lock" />
      <span>{denial.reason}</span>
      {dirty && <b>{say('Your changes can no longer be saved. Cancel discards them.')}</b>}
    </div>
  );
}
