import { addressText, linksIn, pick } from '../../data/records/stored-values.ts';
import type { Pending } from '../../data/session/pending.ts';
import type { Session } from '../../data/session/session.ts';
import { type Address, ConflictError, type Data, InUseError, type Revision } from '../../data/store.ts';
import { messageOf, Refusal } from '../../model/text/language.ts';
import { CommitStep } from '../commit/commit-step.ts';
import { entityHasHook, hasHook } from '../commit/hooks.ts';
import type { Workspace } from '../work/workspace.ts';

interface Reverted {
  record: object;
  revision: Revision;
}

/** The record of a revision, provided that it has not moved on. A deleted one is made anew, and not filled yet. */
async function recordOf({ session, scope }: Workspace, revision: Revision): Promise<object> {
  const { table, key, type, version, note, before } = revision;
  const entity = session.catalog.get(table);
  if (type !== 'delete') {
    const record = await session.get(entity, key);
    if (!record) throw new ConflictError('deleted', revision);
    if (session.originOf(record)!.version !== version) throw new ConflictError('changed', revision);
    return record;
  }
  // A deleted record has no version to check, but its key may have been used again since.
  const [last] = await session.store.history({ table, key });
  if (last?.note.id !== note.id) throw new ConflictError('changed', revision);
  const { object } = scope.run(() => session.decoder.create(before, entity.shape));
  if (entity.generatesKey) session.keys.assign(object, key);
  session.take(object, revision);
  return object;
}

/**
 * The revisions to take back. Hooks see an undone save or creation as a change, and can add a record that makes up
 * for one that they added before, so that one stays unless it refers to a record that goes. To them a record that
 * returns is unchanged, so what its delete added goes.
 */
function toTakeBack([subject, ...others]: readonly Revision[], { catalog }: Session): Revision[] {
  const hasHooks = catalog.entities.some((entity) => entityHasHook(entity, 'BeforeSave', 'BeforeDelete'));
  if (!hasHooks || subject!.type === 'delete') return [subject!, ...others];
  const going = new Set(subject!.type === 'insert' ? [subject!] : []);
  const refersTo = ({ table, after }: Revision, target: Address): boolean =>
    linksIn(after, catalog.get(table).table.columns).some(
      (link) => addressText(link) === addressText(target),
    );
  for (const target of going)
    for (const other of others) if (other.type === 'insert' && refersTo(other, target)) going.add(other);
  return [subject!, ...others.filter((other) => other.type !== 'insert' || going.has(other))];
}

/**
 * Puts the old values back, and runs each record's hooks on them. What a hook does to its own record stays, such as
 * a new stamp. What it does to the others that are put back does not, or a stock would be corrected twice. A
 * deleted record returns exactly as it was.
 */
async function revert(
  reverted: readonly Reverted[],
  step: CommitStep,
  { session }: Workspace,
): Promise<void> {
  const kept = reverted.filter(({ revision }) => revision.type !== 'insert');
  for (const { record, revision } of reverted)
    if (revision.type === 'insert') session.remove(record);
    else session.write(record, revision.before);
  const values = new Map<object, Data>();
  for (const {
    record,
    revision: { type, before },
  } of reverted) {
    if (type !== 'insert') session.write(record, before);
    await step.prepare(
      record,
      type === 'delete' ? session.detached(session.catalog.of(record), before) : undefined,
    );
    values.set(
      record,
      type === 'update' && hasHook(record, 'BeforeSave')
        ? pick(session.snapshot(record), Object.keys(before))
        : before,
    );
  }
  for (const { record, revision } of kept) {
    session.write(record, values.get(record)!);
    step.accept(record);
    // Its fields were stored like this, but its rule across records may have a new reason to refuse.
    if (revision.type === 'delete') step.excused.set(record, (fault) => !fault.whole);
  }
}

async function takeBack(work: Workspace, revisions: readonly Revision[]): Promise<void> {
  const { session } = work;
  for (const { table, before } of revisions) await session.loadLinks(before, session.catalog.get(table));
  const reverted: Reverted[] = [];
  for (const revision of revisions) reverted.push({ record: await recordOf(work, revision), revision });
  const { record: subject, revision: first } = reverted[0]!;
  if (first.type !== 'delete' && !work.sees(subject)) throw new Refusal('This can no longer be undone.');
  const step = new CommitStep(work, { action: 'undo', isUsers: true, skipsCascade: true });
  const revisionOf = new Map(reverted.map(({ record, revision }) => [record, revision]));
  // A record returns with the next version, and with the fields that its class no longer has.
  function amend(pending: Pending): Pending {
    const { object, change, origin } = pending;
    const revision = revisionOf.get(object);
    if (change.type !== 'insert' || !revision) return pending;
    const version = revision.version + 1;
    return {
      object,
      change: { ...change, version, data: { ...revision.before, ...change.data } },
      origin: { ...origin!, version },
    };
  }
  await revert(reverted, step, work);
  await step.commit([subject], amend);
}

/** Takes a commit back as one, through the rules, provided that none of its records has moved on. */
export async function undo(work: Workspace, noteId: string): Promise<void> {
  // The first is the record that the user saved or deleted.
  const revisions = (await work.session.store.history({ note: noteId })).toReversed();
  const roles = revisions[0]?.note.roles ?? [];
  if (revisions.length === 0 || !roles.every((role) => work.user.roles.includes(role)))
    throw new Refusal('This can no longer be undone.');
  try {
    await takeBack(work, toTakeBack(revisions, work.session));
  } catch (error) {
    if (error instanceof InUseError)
      throw new Refusal('This cannot be undone, since other records now refer to it.');
    throw error instanceof ConflictError
      ? new Refusal('This cannot be undone: {reason}', { reason: messageOf(error, work.language) })
      : error;
  }
}
