import type { EntityType } from '../../../data/catalog.ts';
import { groupBy, isData, isList } from '../../../data/records/stored-values.ts';
import type { Session } from '../../../data/session/session.ts';
import { pacer } from '../../../data/slices.ts';
import type { Stored } from '../../../data/store.ts';
import { fold } from '../../../model/text/fold.ts';
import { Refusal } from '../../../model/text/language.ts';
import { type Key, keyText } from '../../../model/values/record-key.ts';

/** Finds the records that a file names by key or by label: among its own rows first, and then in the store. */
export class References {
  readonly #session: Session;
  readonly #entity: EntityType;
  readonly #sees: (record: object) => boolean;
  readonly #byKey = new Map<string, object | undefined>();
  readonly #own: object[] = [];
  #storedLabels: Promise<Map<string, { key: Key }[]>> | undefined;
  #ownLabels: Map<string, object[]> | undefined;

  constructor(session: Session, entity: EntityType, sees: (record: object) => boolean) {
    this.#session = session;
    this.#entity = entity;
    this.#sees = sees;
  }

  /** The key that a cell spells, if it can be one. */
  keyIn(given: Stored): Key | undefined {
    const { catalog } = this.#session;
    const value = isData(given) ? (given.$key ?? null) : given;
    if (value === null || isData(value)) return undefined;
    if (isList(value))
      return catalog.parseKey(
        this.#entity,
        (value.flat(8 as 1) as unknown[]).map((part) => encodeURIComponent(String(part))).join(),
      );
    const text = value instanceof Date ? value.toISOString().slice(0, 10) : String(value as string);
    const isText =
      this.#entity.table.key.length === 1 &&
      this.#entity.table.columns.get(this.#entity.table.key[0]!)!.type === 'string';
    // A spreadsheet may have made 7.0 or 007 of the number 7.
    return isText
      ? text
      : (catalog.parseKey(this.#entity, text) ??
          catalog.parseKey(this.#entity, text.replace(/^0+(?=\d)|[.,]0+$/g, '')));
  }

  /** Loads the stored records with some keys, in batches. */
  async load(given: readonly Stored[]): Promise<void> {
    const pace = pacer();
    for (let start = 0; start < given.length; start += 1000) {
      const missing = new Map<string, Key>();
      for (const key of given.slice(start, start + 1000).map((each) => this.keyIn(each)))
        if (key !== undefined && !this.#byKey.has(keyText(key))) missing.set(keyText(key), key);
      const found = await this.#session.getMany(this.#entity, [...missing.values()]);
      [...missing.keys()].forEach((text, index) => this.#byKey.set(text, found[index]));
      await pace();
    }
  }

  /** The record with a key that has been loaded or added. */
  withKey(key: Key): object | undefined {
    const record = this.#byKey.get(keyText(key));
    if (record && this.#session.originOf(record) && !this.#sees(record))
      throw new Refusal('This record is not available to you');
    return record;
  }

  add(record: object, key: Key | undefined): void {
    this.#own.push(record);
    if (key !== undefined) this.#byKey.set(keyText(key), record);
  }

  async find(given: Stored): Promise<object> {
    const key = this.keyIn(given);
    if (key !== undefined && !this.#byKey.has(keyText(key))) await this.load([given]);
    const keyed = key === undefined ? undefined : this.withKey(key);
    if (keyed) return keyed;
    const label = fold(String(given as string).trim());
    const [match, another] = await this.#withLabel(label);
    if (match && !another) return match;
    const values = { entity: this.#entity.name, name: String(given as string) };
    throw new Refusal(
      match
        ? 'Several records of {entity} are named “{name}”. Give the key'
        : 'There is no {entity} “{name}”',
      values,
    );
  }

  async #withLabel(label: string): Promise<object[]> {
    const session = this.#session;
    this.#storedLabels ??= session.store.find(this.#entity.name, {}).then(({ rows }) =>
      groupBy(
        rows.map(({ key, label: text }) => ({ key, text })),
        ({ text }) => fold(text.trim()),
      ),
    );
    this.#ownLabels ??= groupBy(this.#own, (record) => fold(session.labelOf(record, '').trim()));
    const stored = await session.getMany(
      this.#entity,
      ((await this.#storedLabels).get(label) ?? []).map(({ key }) => key),
    );
    return [
      ...new Set([
        ...stored.filter((record) => record !== undefined).filter(this.#sees),
        ...(this.#ownLabels.get(label) ?? []),
      ]),
    ];
  }
}
