import { changedFields, sameStored } from '../../data/records/stored-values.ts';
import type { Data } from '../../data/store.ts';
import { moveOf } from '../work/twins.ts';
import type { Draft } from './draft.ts';

/** How long typing must pause before the store is asked. */
const pauseMilliseconds = 150;

/** Shows at a draft's unique fields where another record has their values, until the result is called. */
export function followTwins(draft: Draft): () => void {
  const { work, entity, object, root, twins } = draft;
  if (!entity.table.unique?.length) return () => undefined;
  let values: Data | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;

  function show(reasons: Record<string, string>): void {
    twins.clear();
    for (const [path, reason] of Object.entries(reasons)) twins.set(path, reason);
    draft.refresh();
  }
  function askSoon(): void {
    clearTimeout(timer);
    const own = (timer = setTimeout(() => void ask(), pauseMilliseconds));
    async function ask(): Promise<void> {
      const isEdited = Object.entries(values ?? {}).some(
        ([name, value]) => draft.isNew || !sameStored(draft.base[name], value),
      );
      // Where this fails, the save is still refused.
      const reasons = isEdited ? await work.backend.findTwins(root).catch(() => undefined) : {};
      if (reasons && timer === own) show(reasons);
    }
  }
  function noteEdits(): void {
    const last = values;
    values = moveOf(work.session, object).after;
    if (last && changedFields(last, values).length === 0) return;
    if (twins.size > 0) show({});
    askSoon();
  }

  noteEdits();
  const stops = [
    work.changed.subscribe(noteEdits),
    work.runtime.store.subscribe((changed) => {
      if (changed?.some(({ table }) => table === entity.name) ?? true) askSoon();
    }),
  ];
  return () => {
    for (const stop of stops) stop();
    clearTimeout(timer);
    timer = undefined;
  };
}
