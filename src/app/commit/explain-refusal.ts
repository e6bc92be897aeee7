import { addressText } from '../../data/records/stored-values.ts';
import { ValueRefusal } from '../../data/records/value-refusal.ts';
import type { Pending } from '../../data/session/pending.ts';
import { ConflictError } from '../../data/store.ts';
import { findBean } from '../../model/elements/bean-tree.ts';
import type { Bean } from '../../model/elements/bean.ts';
import { decidedAccess } from '../../model/rules/access.ts';
import { InvalidError } from '../../model/rules/enforce.ts';
import { messageOf, Refusal } from '../../model/text/language.ts';
import { nameOf } from '../work/permitted.ts';
import { describeTwin } from '../work/twins.ts';
import type { Workspace } from '../work/workspace.ts';

async function describeValue(
  work: Workspace,
  record: object,
  error: ValueRefusal,
): Promise<{ visible: Bean[]; reason: string }> {
  const bean = findBean(work.rootOf(record), error.field);
  const access = bean && (await work.scope.run(() => decidedAccess(bean)));
  return { visible: access?.visible ? [bean!] : [], reason: messageOf(error, work.language) };
}

/** A store's refusal of a twin or a value names the record, field and reason, as far as the user may see them. Any other error stays. */
export async function explainStoreRefusal(
  work: Workspace,
  pending: readonly Pending[],
  error: unknown,
): Promise<unknown> {
  if (!(error instanceof ValueRefusal || (error instanceof ConflictError && error.fields))) return error;
  const record = pending.find(({ change }) => addressText(change) === addressText(error.address))?.object;
  if (!record || !work.sees(record))
    return new Refusal(
      'This cannot be saved, since a record that you cannot see would be invalid.',
      undefined,
      { cause: error },
    );
  const { visible, reason } = await (error instanceof ValueRefusal
    ? describeValue(work, record, error)
    : describeTwin(work, record, error.fields!));
  const [field, name] = [visible[0], nameOf(work, record)];
  if (field) return new InvalidError(field.path, reason, `${name}, ${work.scope.run(() => field.title)}`);
  return new Refusal(
    '{record} cannot be saved, since a value that you cannot see would be invalid.',
    { record: name },
    { cause: error },
  );
}
