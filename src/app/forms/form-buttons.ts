import type { EntityType } from '../../data/catalog.ts';
import { addressText } from '../../data/records/stored-values.ts';
import { ConflictError } from '../../data/store.ts';
import { findBean } from '../../model/elements/bean-tree.ts';
import type { Bean } from '../../model/elements/bean.ts';
import { labelOf } from '../../model/elements/labels.ts';
import { Action } from '../../model/facts/decorators.ts';
import { decidedAccess } from '../../model/rules/access.ts';
import { InvalidError, requireValid } from '../../model/rules/enforce.ts';
import { argumentsFor, problemsOf } from '../../model/rules/validation.ts';
import { Refusal } from '../../model/text/language.ts';
import { entityOf, type Key } from '../../model/values/record-key.ts';
import { consequencesText, explainRefusal } from '../screen/refusal-texts.ts';
import type { Screen } from '../screen/screen.ts';
import { offerUndo, withdrawUndo } from '../screen/undo-offer.ts';
import type { Outcome, Receipt } from '../work/backend.ts';
import { denialFor } from '../work/permitted.ts';
import { ArgumentsForm } from './arguments-form.ts';
import { catchUp, catchUpWork, conflictsOf, settleConflicts } from './draft-sync.ts';
import { Draft, openDraft } from './draft.ts';
import { Form } from './form.ts';
import type { FormStatus, ObjectDisplay } from './object-display.ts';
/** What the buttons of a form do. Each runs once at a time, and says why if it is refused. */

/** Runs a step while the forms are marked busy. A failure becomes the problem of the last of them. */
async function whileBusy(
  screen: Screen,
  forms: ObjectDisplay[],
  busy: FormStatus['busy'],
  step: () => Promise<boolean>,
): Promise<boolean> {
  if (forms.some((form) => form.status.getState().busy)) return false;
  for (const form of forms) form.status.setState({ busy, problem: undefined });
  try {
    return await step();
  } catch (error) {
    const problem = explainRefusal(screen, error, forms[0]!.root);
    if (screen.forms.has(forms.at(-1)!)) forms.at(-1)!.status.setState({ problem });
    else screen.toast({ message: problem, level: 'error' });
    return false;
  } finally {
    for (const form of forms) form.status.setState({ busy: undefined });
    screen.state.setState({ progress: undefined });
  }
}

/** Undo is offered only to a user who may make the opposite change. */
async function offerUndoOf(
  screen: Screen,
  message: string,
  receipt: Receipt | undefined,
  { work, object }: Draft,
): Promise<void> {
  const opposite = { insert: 'delete', delete: 'create', update: 'edit', relabel: 'edit' } as const;
  const [change] = receipt?.changes ?? [];
  const isDenied = change && (await denialFor(work, opposite[change.type], object));
  offerUndo(screen, message, isDenied ? undefined : receipt);
}

/** The name by which other work on a form's record waits for its own. */
function recordIn({ work: { session }, root: { object } }: ObjectDisplay): string | undefined {
  const origin = object && session.originOf(object);
  return origin && addressText({ table: session.catalog.of(object).name, key: origin.key });
}

/**
 * Runs a step in a turn, on records as they are stored by then. The user settles the conflicts of `drafts` outside the turn, since
 * that may take for ever. False if they cancel.
 */
async function whenUpToDate<T>(
  screen: Screen,
  form: ObjectDisplay,
  drafts: readonly Draft[],
  kind: string,
  step: (hasCaughtUp: boolean) => Promise<T>,
): Promise<T | false> {
  for (;;) {
    for (const draft of drafts) if (!(await settleConflicts(screen, draft))) return false;
    const done = await form.work.backend.inTurn({ kind, record: recordIn(form) }, async (hasTurn) => {
      if (hasTurn) await catchUpWork(form.work, draftsAround(screen, form));
      return drafts.some((draft) => conflictsOf(draft).length > 0)
        ? undefined
        : { result: await step(hasTurn) };
    });
    if (done) return done.result;
  }
}

export function save(screen: Screen, draft: Draft): Promise<boolean> {
  return whileBusy(screen, [draft], 'saving', async () => {
    for (let attempt = 1; ; attempt++) {
      try {
        const receipt = await whenUpToDate(screen, draft, [draft], `save ${draft.entity.name}`, async () => {
          if (!(await draft.validate())) return false;
          const made = await draft.work.backend.commit([draft.object]);
          draft.markSaved();
          return made;
        });
        if (receipt === false) return false;
        const record = labelOf(draft.object, screen.runtime.language);
        if (receipt) await offerUndoOf(screen, screen.say('Saved {record}', { record }), receipt, draft);
        return true;
      } catch (error) {
        if (error instanceof InvalidError) await draft.twins.pointOut();
        if (!(error instanceof ConflictError) || error.reason !== 'changed' || attempt === 5) throw error;
        await catchUp(draft);
      }
    }
  });
}

/** Says what would go with a record, or what prevents its delete, before it asks. */
export async function remove(screen: Screen, draft: Draft): Promise<boolean> {
  const { work, object } = draft;
  const record = labelOf(object, screen.runtime.language);
  let message: string | undefined;
  const isPossible = await whileBusy(screen, [draft], 'deleting', async () => {
    message = consequencesText(screen, await work.backend.previewDelete(object));
    return true;
  });
  const question = {
    title: screen.say('Delete {record}?', { record }),
    message,
    confirm: screen.say('Delete'),
    danger: true,
  };
  if (!isPossible || !(await screen.ask(question))) return false;
  return whileBusy(screen, [draft], 'deleting', async () => {
    const receipt = await work.backend.inTurn(
      { kind: 'delete', record: recordIn(draft) },
      async (hasTurn) => {
        if (hasTurn) await catchUpWork(work, draftsAround(screen, draft), { except: object });
        return work.remove(object);
      },
    );
    await offerUndoOf(screen, screen.say('Deleted {record}', { record }), receipt, draft);
    return true;
  });
}

/** The drafts that an action on a form would commit: its own, and the one whose dialog it is. */
const draftsAround = (screen: Screen, form: ObjectDisplay): Draft[] =>
  [...new Set([form, ...screen.forms])].filter(
    (other): other is Draft => other instanceof Draft && other.work === form.work,
  );

/** Outside an open form, such as in a list, there is no input to check and no place to show errors. */
const hasInput = (screen: Screen, form: ObjectDisplay): form is Form =>
  form instanceof Form && screen.forms.has(form);

async function validateAround(screen: Screen, form: ObjectDisplay, action: Bean): Promise<boolean> {
  if (!hasInput(screen, form)) return true;
  for (const draft of draftsAround(screen, form)) {
    await catchUp(draft);
    if (!(await settleConflicts(screen, draft))) return false;
  }
  return action.member.marks.Forced !== undefined || form.validate();
}

/** Runs an action whose arguments are in, and applies its effects. `done` runs just before those. */
function runWith(
  screen: Screen,
  form: ObjectDisplay,
  args: ArgumentsForm,
  done?: () => void,
): Promise<boolean> {
  const action = args.root;
  const drafts = draftsAround(screen, form);
  async function perform(hasCaughtUp: boolean): Promise<Outcome | false> {
    if (hasCaughtUp && hasInput(screen, form) && !action.member.marks.Forced && !(await form.validate()))
      return false;
    if (!(await args.validate())) {
      if (done) return false;
      const [problem] = await problemsOf(
        action,
        new Map(args.unwritten.map(([bean, { error }]) => [bean, error!])),
      );
      throw new Refusal(problem!.message);
    }
    action.tree.revision++;
    const { enabled, reason } = await decidedAccess(action);
    if (!enabled) throw new Refusal(reason ?? 'This action is not available any more.');
    const unsaved = drafts.filter((draft) => draft.isNew || draft.isChanged);
    // An action that ran although a draft is invalid leaves its work in that draft.
    const mayCommit = async (): Promise<boolean> =>
      !unsaved.some((draft) => action.member.marks.Forced || draft !== form) ||
      (await Promise.all(unsaved.map(async (draft) => problemsOf(draft.root)))).flat().length === 0;
    const outcome = await form.work.backend.perform({
      action,
      args: argumentsFor(action),
      drafts: drafts.map((draft) => draft.object),
      mayCommit,
    });
    if (outcome.receipt) for (const draft of drafts) draft.markSaved();
    return outcome;
  }
  return whileBusy(screen, done ? [form, args] : [form], action, async () => {
    const outcome = await whenUpToDate(screen, form, drafts, action.path, perform);
    if (!outcome) return false;
    if (outcome.receipt) withdrawUndo(screen);
    form.work.tell({
      type: 'action',
      object: form.root.object,
      path: action.path,
      args: argumentsFor(action),
    });
    done?.();
    for (const effect of outcome.effects) screen.apply(effect, form.work);
    return true;
  });
}

/** What a click on an action does: check the form, ask for arguments or confirmation, then run it. */
export async function runAction(
  screen: Screen,
  form: ObjectDisplay,
  action: Bean,
  files?: readonly File[],
): Promise<void> {
  if (!(await decidedAccess(action)).enabled) return;
  // The buttons of a list or a service outlive many changes, so each run loads its records afresh.
  if (!screen.forms.has(form) && !form.work.isActing && !entityOf(form.root.object))
    form.work.session.forget();
  if (!(await whileBusy(screen, [form], action, () => validateAround(screen, form, action)))) return;
  const args = new ArgumentsForm(action, form.work);
  const [first] = action.branch;
  if (files && first) args.input(first, first.member.type.kind === 'list' ? files : files[0]);
  else if (first) {
    const id = screen.open({
      type: 'arguments',
      form: args,
      submit: () => void runWith(screen, form, args, () => screen.close(id)),
    });
    return;
  }
  const { confirm, danger } = action.decorator(Action)?.[0] ?? {};
  if (confirm && !(await screen.ask({ title: screen.say(confirm), confirm: action.title, danger }))) return;
  await runWith(screen, form, args);
}

/** Runs an action of a record that is not open, such as one in a list. */
export async function runOnRecord(screen: Screen, entity: EntityType, key: Key, path: string): Promise<void> {
  const draft = await openDraft(screen.newWorkspace(), entity, key);
  const action = findBean(draft.root, path)!;
  if (!action.member.marks.Forced) await draft.work.scope.run(() => requireValid(draft.root));
  await runAction(screen, draft, action);
}
