import { changedFields, fieldOf, sameStored } from '../../data/records/stored-values.ts';
import type { Data } from '../../data/store.ts';
import { findBean } from '../../model/elements/bean-tree.ts';
import type { Bean } from '../../model/elements/bean.ts';
import { moveOf } from '../work/twins.ts';
import type { Draft } from './draft.ts';

/** How long typing must pause before the store is asked. */
const pauseMilliseconds = 150;

/** Which of a draft's unique values another record has. A hook may yet change them, so this holds up no save. */
export class DraftTwins {
  readonly #draft: Draft;
  #reasons = new Map<string, string>();
  /** The unique fields as last seen. An answer about other values is dropped. */
  #values: Data | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #asked = 0;

  constructor(draft: Draft) {
    this.#draft = draft;
  }

  reasonAt({ path }: Bean): string | undefined {
    return this.#reasons.get(path);
  }

  /** Follows the edits and the store, until the result is called. */
  follow(): () => void {
    const { work, entity } = this.#draft;
    if (!entity.table.unique?.length) return () => undefined;
    this.#values = undefined;
    this.#noteEdits();
    const stops = [
      work.changed.subscribe(() => this.#noteEdits()),
      work.runtime.store.subscribe((changed) => {
        if (changed?.some(({ table }) => table === entity.name) ?? true) this.#askSoon();
      }),
      () => clearTimeout(this.#timer),
    ];
    return () => stops.forEach((stop) => stop());
  }

  /** After a refused save: asks at once, and draws attention to a field whose value is taken. */
  async pointOut(): Promise<void> {
    const [path] = Object.keys((await this.#ask()) ?? {});
    if (path) this.#draft.drawAttention(findBean(this.#draft.root, path));
  }

  #noteEdits(): void {
    const { after } = moveOf(this.#draft.work.session, this.#draft.object);
    if (this.#values && changedFields(this.#values, after).length === 0) return;
    this.#values = after;
    this.#asked++;
    this.#show({});
    this.#askSoon();
  }

  #askSoon(): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => void this.#ask(), pauseMilliseconds);
  }

  async #ask(): Promise<Record<string, string> | undefined> {
    clearTimeout(this.#timer);
    const { work, object, isNew, base } = this.#draft;
    const own = ++this.#asked;
    const isEdited = Object.entries(this.#values ?? {}).some(
      ([name, value]) => isNew || !sameStored(fieldOf(base, name), value),
    );
    // Where this fails, a save is still refused.
    const reasons = isEdited ? await work.backend.findTwins(object).catch(() => undefined) : {};
    if (reasons && own === this.#asked) this.#show(reasons);
    return reasons;
  }

  #show(reasons: Record<string, string>): void {
    if (this.#reasons.size + Object.keys(reasons).length === 0) return;
    this.#reasons = new Map(Object.entries(reasons));
    this.#draft.refresh();
  }
}
