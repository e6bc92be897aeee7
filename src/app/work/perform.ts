import type { Bean } from '../../model/elements/bean.ts';
import { Chart } from '../../model/facts/decorators.ts';
import { entityOf } from '../../model/values/record-key.ts';
import type { Call, Outcome } from './backend.ts';
import { checkpoint } from './checkpoint.ts';
import { effectsOf } from './gui.ts';
import { requirePermitted } from './permitted.ts';
import type { Workspace } from './workspace.ts';

export const topOf = (bean: Bean): Bean => (bean.parent ? topOf(bean.parent) : bean);

/** Runs an action's code here, and commits all that it touched. If either fails, every object is as it was before. */
export function perform(work: Workspace, call: Call): Promise<Outcome> {
  const { action, args, drafts = [], mayCommit } = call;
  const { session, runtime } = work;

  const { object } = topOf(action);
  const roots = [...(object && !runtime.injector.owns(object) ? [object] : []), ...drafts];
  const restore = checkpoint([...roots, ...session.objects]);
  const forget = session.mark();
  return work.acting(async (effects) => {
    try {
      const records = runtime.isStandalone ? [] : [...new Set(roots.filter(entityOf))];
      // The action may be theirs to run, but the edits that it commits along must be theirs to make.
      for (const record of records) await requirePermitted(work, record);
      if (action.owner && !action.member.static) work.adopt(action.owner);
      work.hasActed = true;
      const result: unknown = await work.scope.run(() => action.invoke(...args));
      const { marks } = action.member;
      if (marks.ModalCloser) effects.unshift({ type: 'closeModal' });
      const chart = marks.Chart && { options: action.decorator(Chart)![0], format: action.member.format };
      effects.push(...effectsOf(result, marks.ModalOpener !== undefined, { title: action.title, chart }));
      if (runtime.isStandalone || (mayCommit && !(await mayCommit()))) return { effects, receipt: undefined };

      return { effects, receipt: await work.backend.commit(records, { action: action.name }) };
    } catch (error) {
      restore();
      forget();
      throw error;
    }
  });
}
