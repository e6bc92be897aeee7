/** Calling the methods that are marked as hooks. */
import type { EntityType } from '../../data/catalog.ts';
import { sameStored } from '../../data/records/stored-values.ts';
import type { Pending } from '../../data/session/pending.ts';
import { ownTurnsOf } from '../../data/turns/turns.ts';
import { callMethod } from '../../model/elements/labels.ts';
import { shapeOfObject } from '../../model/facts/class-shape.ts';
import { creatableShapes } from '../../model/facts/construct.ts';
import { instantiate } from '../../model/facts/instantiate.ts';
import type { HookName, Shape } from '../../model/facts/shape.ts';
import { creationDenial } from '../work/creation-denial.ts';
import { refuseIfDenied } from '../work/permitted.ts';
import type { Workspace } from '../work/workspace.ts';

export const hasHook = (record: object, name: HookName): boolean =>
  shapeOfObject(record).hooks[name] !== undefined;

/** Whether any class whose records are an entity's has one of some hooks. */
export const entityHasHook = ({ shape }: EntityType, ...names: HookName[]): boolean =>
  creatableShapes(shape).some(({ hooks }) => names.some((name) => hooks[name]));

export async function runHooks(
  work: Workspace,
  record: object,
  name: HookName,
  ...args: unknown[]
): Promise<void> {
  const shape = shapeOfObject(record);
  for (const method of shape.hooks[name] ?? []) {
    const result: unknown = await work.scope.run(() => callMethod(record, method, args));
    // Utility methods refuse by their result, so this is most likely meant as a refusal.
    if (result === false || (typeof result === 'string' && result !== ''))
      throw new Error(
        `${shape.name}.${method.name} returned a verdict, but a hook has no result. To refuse, throw new Refusal(reason).`,
      );
  }
}

/** A new record as the user may create it, with its `@OnCreate` methods run. */
export async function createRecord(work: Workspace, shape: Shape): Promise<object> {
  const { session } = work;
  refuseIfDenied(await creationDenial(work, shape));
  const record = work.scope.run(() => instantiate(shape));
  work.adopt(record);
  if (!shape.hooks.OnCreate) return record;
  const effects = await work.asAction(() => runHooks(work, record, 'OnCreate'));
  // The form may never be saved, and a server forgets all but the record itself while it is open.
  if ([...session.objects, ...session.removed].some((other) => other !== record && session.isChanged(other)))
    throw new Error(
      `An @OnCreate method of ${shape.name} may change only its own record. Use @BeforeSave for the rest.`,
    );
  for (const effect of effects) work.emit(effect);
  return record;
}

/** How long the user waits for `@AfterCommit` methods. The rest of their work goes on in the background. */
const patienceMilliseconds = 1000;

/** How long a method may hold up the next, and the app's stop. */
const hungMilliseconds = 60_000;

/** An `@AfterCommit` method that saves leads to another, this many times at most. */
const maxDepth = 20;

const depths = new WeakMap<Workspace, number>();

async function waitAtMost(milliseconds: number, work: Promise<unknown>): Promise<void> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const timeUp = new Promise((resolve) => {
    timer = setTimeout(resolve, milliseconds);
  });
  await Promise.race([work, timeUp]);
  clearTimeout(timer);
}

async function tellEach(work: Workspace, written: readonly Pending[]): Promise<void> {
  const report = (error: unknown): string => work.runtime.logs.report(error);
  const depth = depths.get(work) ?? 0;
  if (depth >= maxDepth) {
    report(new Error(`@AfterCommit methods went on saving for ${maxDepth} commits, and were stopped.`));
    return;
  }
  depths.set(work, depth + 1);
  for (const { object, change } of written)
    for (const method of shapeOfObject(object).hooks.AfterCommit!) {
      async function call(): Promise<void> {
        const before = work.session.snapshot(object);
        await work.scope.run(() => callMethod(object, method, [change.type]));
        const isLost =
          change.type !== 'delete' &&
          work.session.isChanged(object) &&
          !work.drafts.has(object) &&
          !sameStored(before, work.session.snapshot(object));
        if (isLost)
          work.runtime.logs.own.warn(
            `${shapeOfObject(object).name}.${method.name} changed its record after the commit, which is not stored. Save it through its repository.`,
          );
      }
      await waitAtMost(hungMilliseconds, call().catch(report));
    }
  depths.set(work, depths.get(work)! - 1);
}

/** Runs `@AfterCommit` methods once the commit is beyond rollback. What they throw is logged, since the data is stored. */
export async function tellAfterCommit(work: Workspace, pending: readonly Pending[]): Promise<void> {
  const { runtime } = work;
  const written = pending.filter(({ object }) => hasHook(object, 'AfterCommit'));
  if (written.length === 0) return;
  const tell = (): Promise<void> =>
    waitAtMost(patienceMilliseconds, runtime.inBackground(tellEach(work, written)));
  if (work.turn) work.turn.afterwards(tell);
  else await work.afterActing(() => ownTurnsOf(runtime.store)?.afterCommit(tell) ?? tell());
}
