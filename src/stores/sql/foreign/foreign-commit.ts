import { Claims, twinError } from '../../../data/records/claims.ts';
import {
  addressText,
  fieldOf,
  groupBy,
  linksIn,
  pick,
  sameStored,
} from '../../../data/records/stored-values.ts';
import { ValueRefusal } from '../../../data/records/value-refusal.ts';
import {
  type Address,
  type Change,
  type Commit,
  ConflictError,
  type Data,
  InUseError,
  type Revision,
  type Row,
} from '../../../data/store.ts';
import { Refusal } from '../../../model/text/language.ts';
import { type Key, keyText } from '../../../model/values/record-key.ts';
import { findKeys } from '../queries/find.ts';
import type { Raw } from './dialects/dialect.ts';
import type { ForeignDatabase } from './foreign-database.ts';
import type { ForeignTable, HeldRow } from './foreign-table.ts';
import { cellsToKeep, cellsToRestore } from './kept-cells.ts';
import { columnsOf } from './mapping.ts';
import { NewKeys } from './new-keys.ts';
import { notMade, refusalFor } from './objections.ts';
import { RowWriter } from './row-writer.ts';
import type { ColumnInfo } from './schema/description.ts';
import { inOrderOfNeed } from './write-order.ts';

type Insert = Extract<Change, { type: 'insert' }>;
type Update = Extract<Change, { type: 'update' }>;

/** Work that was slow makes its commits a second time, and its new records must get the same keys again. */
const earlierKeys = new WeakMap<Change, Key>();

/** One commit's changes to the tables of another application. It must run within a transaction there. */
export class ForeignCommit {
  readonly keys = new NewKeys();
  readonly revisions = new Map<Change, Revision>();
  /** The rows as they are after the commit. */
  readonly written = new Map<Change, Row>();
  readonly #foreign: ForeignDatabase;
  readonly #commit: Commit;
  readonly #writer: RowWriter;
  readonly #historyOf: (address: Address) => Promise<readonly Revision[]>;
  readonly #held = new Map<Change, HeldRow>();
  /** The cells of each row that an undo has brought back. */
  readonly #restored = new Map<Change, ReadonlyMap<ColumnInfo, Raw>>();

  constructor(
    foreign: ForeignDatabase,
    commit: Commit,
    historyOf: (address: Address) => Promise<readonly Revision[]>,
  ) {
    this.#foreign = foreign;
    this.#commit = commit;
    this.#historyOf = historyOf;
    this.#writer = new RowWriter(foreign);
  }

  async run(): Promise<void> {
    const changes = this.#commit.changes.filter(({ type }) => type !== 'relabel');
    const byTable = [...groupBy(changes, ({ table }) => table)].toSorted(([a], [b]) => (a < b ? -1 : 1));
    for (const [name, own] of byTable) await this.#check(this.#foreign.tableNamed(name), own);
    const inserts = changes.filter((change) => change.type === 'insert');
    const updates = changes.filter((change) => change.type === 'update');
    const deletes = changes.filter((change) => change.type === 'delete');
    // A deleted row may make way for a new one, but an update may have to let go of it first.
    if (updates.length === 0) await this.#deleteAll(deletes);
    await this.#insertAll(inserts);
    for (const change of updates) await this.#about(change, () => this.#update(change));
    for (const change of inserts.length > 1 ? inserts : [])
      await this.#about(change, () => this.#putBackAgain(change));
    if (updates.length > 0) await this.#deleteAll(deletes);
    const { database, dialect } = this.#foreign;
    await this.#about(changes.length === 1 ? changes[0] : undefined, () =>
      database.present!.send(...dialect.settle),
    );
    for (const [name, own] of byTable) await this.#readBack(this.#foreign.tableNamed(name), own);
  }

  /** Locks the rows, and refuses changes that are out of date or would leave twins. */
  async #check(table: ForeignTable, changes: readonly Change[]): Promise<void> {
    const entity = table.layout.name;
    if (table.isKeyless || table.mapping.table.isView)
      throw new Refusal('{entity} cannot be changed, since it is a view or has no key.', { entity });
    const old = changes.filter((change) => change.type !== 'insert');
    const held = groupBy(await this.#about(old[0], () => table.hold(old.map(({ key }) => key))), ({ key }) =>
      keyText(key),
    );
    for (const change of old) {
      const [row, twin] = held.get(keyText(change.key)) ?? [];
      if (twin)
        throw new Refusal('Several rows of {entity} have this key, so none has been changed.', { entity });
      if (!row && (await table.get([change.key])).length > 0) throw notMade();
      if (row?.version !== change.version) throw new ConflictError(row ? 'changed' : 'deleted', change);
      this.#held.set(change, row);
    }
    const moves = changes.map((change) => ({
      key: change.key,
      before: this.#held.get(change)?.data,
      after: this.#wholeAfter(change),
    }));
    for (const rule of table.table.unique ?? []) {
      const { twins, doubtful } = new Claims(rule, moves);
      const taken = await this.#foreign.areTaken(
        table,
        rule,
        doubtful.map(([, { after }]) => after!),
      );
      const twin = twins[0]?.move ?? doubtful.find((_, index) => taken[index])?.[1];
      if (twin) throw twinError(entity, twin, rule);
    }
  }

  #wholeAfter(change: Change): Data | undefined {
    if (change.type === 'delete') return undefined;
    return this.keys.inData(
      { ...this.#held.get(change)?.data, ...change.data },
      this.#tableOf(change).table.columns,
    );
  }

  async #insertAll(inserts: readonly Insert[]): Promise<void> {
    const pending = new Set(inserts.map(addressText));
    const late = new Map<Insert, string[]>();
    for (const change of inOrderOfNeed(inserts, (each) => this.#needsOf(each, each.data))) {
      // Where new records refer to each other in a circle, one reference follows by an update.
      const names = this.#needsOf(change, change.data).flatMap((link) =>
        pending.has(addressText(link)) ? link.path : [],
      );
      if (names.length > 0) late.set(change, names);
      await this.#about(change, () => this.#insert(change, names));
      pending.delete(addressText(change));
    }
    for (const change of inserts) {
      const [table, key, whole] = [this.#tableOf(change), this.keys.of(change)!, this.#wholeAfter(change)!];
      await this.#about(change, async () => {
        const data = pick(whole, late.get(change) ?? []);
        if (late.has(change))
          await this.#writer.update({ table, address: change, data }, key, whole, undefined);
        await this.#writer.writeLists(table, key, {}, whole);
      });
    }
  }

  async #insert(change: Insert, late: readonly string[]): Promise<void> {
    const table = this.#tableOf(change);
    const earlier = earlierKeys.get(change);
    const { key: names } = table.table;
    const keyParts =
      earlier === undefined
        ? []
        : names.map((name, index) => [name, names.length > 1 ? (earlier as Key[])[index] : earlier]);
    const data = { ...this.#wholeAfter(change), ...pick({}, late), ...Object.fromEntries(keyParts) } as Data;
    const exact = await this.#cellsToRestore(change, data);
    const counters = earlier !== undefined ? 'all' : exact ? 'usual' : 'none';
    const key = await this.#writer.insert({ table, address: change, data, exact }, counters);
    if (exact) this.#restored.set(change, exact);
    earlierKeys.set(change, key);
    this.keys.note(change, key);
  }

  /** The triggers of one returning row may have changed another, as those of its lines add to an order's total. */
  async #putBackAgain(change: Insert): Promise<void> {
    const [table, key, cells] = [this.#tableOf(change), this.keys.of(change)!, this.#restored.get(change)];
    const [row] = cells ? await table.hold([key]) : [];
    const exact = new Map(
      [...(cells ?? [])].filter(([column, raw]) => !column.generated && row?.raws.get(column) !== raw),
    );
    if (row && exact.size > 0)
      await this.#writer.update({ table, address: change, data: {}, exact }, key, row.data, row);
  }

  async #update(change: Update): Promise<void> {
    const [table, before, whole] = [
      this.#tableOf(change),
      this.#held.get(change)!,
      this.#wholeAfter(change)!,
    ];
    const data = pick(whole, Object.keys(change.data));
    await this.#writer.update(
      { table, address: change, data, exact: await this.#cellsToRestore(change, data) },
      change.key,
      whole,
      before,
    );
    await this.#writer.writeLists(table, change.key, before.data, data);
  }

  async #deleteAll(deletes: readonly Change[]): Promise<void> {
    const going = new Set(deletes.map(addressText));
    for (const [name, own] of groupBy(deletes, ({ table }) => table)) {
      if (own.length > 1 && Object.keys(await this.#referrersOf(name, own, going)).length === 0) continue;
      for (const change of own) {
        const referrers = await this.#referrersOf(name, [change], going);
        if (Object.keys(referrers).length > 0) throw new InUseError(change, referrers);
      }
    }
    for (const change of deletes) {
      const { data } = this.#held.get(change)!;
      await this.#about(change, () =>
        this.#writer.writeLists(this.#tableOf(change), change.key, data, pick({}, Object.keys(data))),
      );
    }
    for (const change of inOrderOfNeed(deletes, (each) =>
      this.#needsOf(each, this.#held.get(each)!.data),
    ).toReversed())
      await this.#about(change, () => this.#writer.delete(this.#tableOf(change), change.key));
  }

  /** The database may have no foreign key to tell of these, or one that would delete them unasked. */
  async #referrersOf(
    target: string,
    targets: readonly Address[],
    going: ReadonlySet<string>,
  ): Promise<Record<string, number>> {
    const counts: Record<string, number> = {};
    const values = targets.map(({ key }) => key);
    for (const table of this.#foreign.tables) {
      const { entity, table: info, fields } = table.mapping;
      const pointing = fields.filter(
        (field) =>
          field.kind !== 'value' && (field.kind === 'through' ? field.to : field.join).target === target,
      );
      if (pointing.length === 0 || info.isView) continue;
      const anyOf = [pointing.map(({ name }) => ({ path: [name], test: 'in' as const, values }))];
      const { keys, total } = await findKeys(
        table,
        { anyOf, limit: going.size + 1 },
        this.#foreign.tableNamed,
      );
      const staying =
        total - keys.filter((key) => going.has(addressText({ table: entity.name, key }))).length;
      if (staying > 0) counts[entity.name] = staying;
    }
    return counts;
  }

  /** Defaults and triggers have had their say by now. */
  async #readBack(table: ForeignTable, changes: readonly Change[]): Promise<void> {
    const keyOf = (change: Change): Key => (change.type === 'insert' ? this.keys.of(change)! : change.key);
    const rows = new Map(
      (await this.#foreign.get(table.layout.name, changes.map(keyOf))).map((row) => [keyText(row.key), row]),
    );
    const olds = await this.#foreign.labels.addTo(
      table,
      changes.flatMap((change) => this.#held.get(change) ?? []),
    );
    const labels = new Map(olds.map(({ key, label }) => [keyText(key), label]));
    const renewed = new Set(
      changes.flatMap((change) => (change.type === 'insert' ? keyText(keyOf(change)) : [])),
    );
    for (const change of changes) {
      const [key, before] = [keyOf(change), this.#held.get(change)];
      const row = change.type === 'delete' && renewed.has(keyText(key)) ? undefined : rows.get(keyText(key));
      const isIgnored =
        change.type === 'update' && table.mapping.table.isRouted && row?.version === before!.version;
      if (isIgnored || (change.type === 'delete') !== (row === undefined)) throw notMade();
      if (row) this.#requireReferences(table, change, row);
      if (row) this.written.set(change, row);
      const { note, quietInserts } = this.#commit;
      if (!note || (quietInserts && change.type === 'insert')) continue;
      const names = change.type === 'update' ? Object.keys(change.data) : Object.keys((row ?? before)!.data);
      this.revisions.set(change, {
        table: change.table,
        key,
        type: change.type as Revision['type'],
        note,
        version: (row ?? before)!.version,
        before: before
          ? { ...pick(before.data, names), ...cellsToKeep(table.mapping, before.raws, row && names) }
          : {},
        after: row ? pick(row.data, names) : {},
        label: labels.get(keyText(key)) ?? '',
      });
    }
  }

  /** A reference that shares a column with another field has not been written in full. */
  #requireReferences({ mapping: { fields } }: ForeignTable, change: Change, row: Row): void {
    const wanted = this.#wholeAfter(change)!;
    for (const field of fields) {
      const value = fieldOf(wanted, field.name) ?? null;
      if (field.kind !== 'reference' || value === null || sameStored(value, row.data[field.name])) continue;
      if (
        fields.some(
          (other) =>
            other !== field && columnsOf(other).some((column) => field.join.columns.includes(column)),
        )
      )
        throw new ValueRefusal(change, field.name, 'This does not fit the other values of the record');
    }
  }

  async #cellsToRestore(change: Change, data: Data): Promise<Map<ColumnInfo, Raw> | undefined> {
    if (this.#commit.note?.action !== 'undo') return undefined;
    const [{ before = {} } = {}] = await this.#historyOf(change);
    return cellsToRestore(this.#tableOf(change).mapping, before, data, change.type === 'insert');
  }

  /** The records that must exist before a row with some values can. */
  #needsOf(change: Change, data: Data): (Address & { path: string })[] {
    const { columns } = this.#tableOf(change).table;
    return linksIn(data, columns).filter(({ path }) => columns.get(path)?.type === 'reference');
  }

  #tableOf({ table }: Address): ForeignTable {
    return this.#foreign.tableNamed(table);
  }

  async #about<T>(change: Change | undefined, work: () => Promise<T>): Promise<T> {
    try {
      return await work();
    } catch (error) {
      const mapping = change && this.#tableOf(change).mapping;
      const objection = this.#foreign.dialect.objectionIn(error, mapping?.table);
      throw objection ? refusalFor(objection, change && { change, mapping: mapping! }) : error;
    }
  }
}
