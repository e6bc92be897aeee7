/** A store of a user's own, which takes nothing from beanpath but types and errors. */
import {
  type Address,
  type Change,
  type Column,
  type Commit,
  ConflictError,
  InUseError,
  type Key,
  type Page,
  type Revision,
  type Row,
  type Store,
  type StoreQuery,
  type Table,
} from 'beanpath';
import { answer, isRecord, textOf } from './custom-queries.ts';

type Rows = Map<string, Row & Address>;

const idOf = ({ table, key }: Address): string => textOf([table, key]);

function linksIn(value: unknown, column: Column | undefined): Address[] {
  if (value === null || value === undefined) return [];
  if (isRecord(value) && value.$entity) return [{ table: value.$entity as string, key: value.$key as Key }];
  if (column?.type === 'reference') return [{ table: column.target, key: value as Key }];
  if (Array.isArray(value))
    return value.flatMap((item) => linksIn(item, column?.type === 'list' ? column.item : undefined));
  if (!isRecord(value)) return [];
  const columns = column?.type === 'part' ? column.columns : undefined;
  return Object.entries(value).flatMap(([name, field]) => linksIn(field, columns?.get(name)));
}

function apply(rows: Rows, change: Change): void {
  const { table, key } = change;
  const id = idOf(change);
  const old = rows.get(id);
  if (change.type === 'relabel') {
    if (old?.version === change.version) rows.set(id, { ...old, label: change.label });
  } else if (change.type === 'insert') {
    if (old) throw new ConflictError('exists', change);
    rows.set(id, { table, key, version: change.version ?? 1, label: change.label, data: change.data });
  } else {
    if (!old) throw new ConflictError('deleted', change);
    if (old.version !== change.version) throw new ConflictError('changed', change);
    if (change.type === 'delete') return void rows.delete(id);
    const data = { ...old.data, ...change.data };
    rows.set(id, { table, key, version: old.version + 1, label: change.label, data });
  }
}

function revisionsOf(change: Change, old: Row | undefined, { note, quietInserts }: Commit): Revision[] {
  if (!note || change.type === 'relabel' || (quietInserts && change.type === 'insert')) return [];
  const { table, key, type } = change;
  const after = change.type === 'delete' ? {} : change.data;
  const names = old ? Object.keys(type === 'delete' ? old.data : after) : [];
  const before = Object.fromEntries(names.map((name) => [name, old?.data[name] ?? null]));
  const version = old ? old.version + 1 : (change.version ?? 1);
  return [{ table, key, type, note, version, before, after, label: old?.label ?? '' }];
}

const withoutTable = ({ key, version, label, data }: Row): Row => ({ key, version, label, data });

export class CustomStore implements Store {
  #rows: Rows = new Map();
  #isNew = true;
  readonly #tables = new Map<string, Table>();
  readonly #highestKeys = new Map<string, number>();
  readonly #revisions: Revision[] = [];
  readonly #listeners = new Set<(changed: readonly Address[]) => void>();

  async open(tables: readonly Table[]): Promise<void> {
    const rows = new Map(this.#rows);
    const schemaOf = ({ version = 0, columns }: Table): string => textOf([version, ...columns.keys()]);
    for (const table of tables) {
      const known = this.#tables.get(table.name) ?? table;
      if ((known.version ?? 0) > (table.version ?? 0)) throw new Error(`${table.name} has newer data.`);
      if (!table.upgrade || schemaOf(known) === schemaOf(table)) continue;
      for (const row of this.#rowsOf(table.name)) {
        const data = table.upgrade(row.data, known.version ?? 0);
        rows.set(idOf(row), { ...row, version: row.version + 1, data });
      }
    }
    this.#rows = rows;
    for (const table of tables) this.#tables.set(table.name, table);
  }

  async isNew(): Promise<boolean> {
    return this.#isNew;
  }

  async get(table: string, keys: readonly Key[]): Promise<readonly Row[]> {
    return keys.flatMap((key) => this.#rows.get(idOf({ table, key })) ?? []).map(withoutTable);
  }

  async find(table: string, query: StoreQuery): Promise<Page> {
    const labelAt = (address: Address): string | undefined => this.#rows.get(idOf(address))?.label;
    return answer(query, this.#tables.get(table)!, this.#rowsOf(table).map(withoutTable), labelAt);
  }

  async commit(commit: Commit): Promise<void> {
    if (commit.changes.length === 0 || (commit.onlyIfNew && !this.#isNew)) return;
    const rows = new Map(this.#rows);
    const revisions: Revision[] = [];
    for (const change of commit.changes) {
      revisions.push(...revisionsOf(change, rows.get(idOf(change)), commit));
      apply(rows, change);
    }
    this.#refuseDangling(rows);
    this.#rows = rows;
    this.#isNew = false;
    this.#revisions.push(...revisions);
    for (const { table, key } of commit.changes)
      if (typeof key === 'number') this.#highestKeys.set(table, Math.max(key, this.#highestKey(table)));
    for (const listener of this.#listeners)
      listener(commit.changes.map(({ table, key }) => ({ table, key })));
  }

  async reserveKeys(table: string, count: number): Promise<number> {
    const highest = this.#highestKey(table);
    this.#highestKeys.set(table, highest + count);
    return highest + 1;
  }

  async history(of: Address | { note: string }): Promise<readonly Revision[]> {
    return this.#revisions
      .filter((revision) => ('note' in of ? revision.note.id === of.note : idOf(revision) === idOf(of)))
      .toReversed();
  }

  subscribe(listener: (changed: readonly Address[] | undefined) => void): () => void {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }

  async close(): Promise<void> {
    this.#listeners.clear();
  }

  #highestKey(table: string): number {
    return this.#highestKeys.get(table) ?? 0;
  }

  #rowsOf(table: string): (Row & Address)[] {
    return [...this.#rows.values()].filter((row) => row.table === table);
  }

  #refuseDangling(rows: Rows): void {
    const linksOf = ({ table, data }: Row & Address): Address[] =>
      linksIn(data, { type: 'part', columns: this.#tables.get(table)!.columns });
    const missing = [...rows.values()].flatMap(linksOf).find((link) => !rows.has(idOf(link)));
    if (!missing) return;
    if (!this.#rows.has(idOf(missing))) throw new ConflictError('deleted', missing);
    const referrers: Record<string, number> = {};
    for (const row of rows.values())
      if (linksOf(row).some((link) => idOf(link) === idOf(missing)))
        referrers[row.table] = (referrers[row.table] ?? 0) + 1;
    throw new InUseError(missing, referrers);
  }
}
