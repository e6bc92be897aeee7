import { createHash, randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { CompiledQuery, sql } from 'kysely';
import { Refusal } from '../../../model/text/language.ts';
import type { Database } from '../database.ts';

const milliseconds = { life: 10_000, beat: 2000, look: 50, wait: 60_000 };

export interface LeaseRow {
  name: string;
  holder: string;
  until: number | string;
}

/** A name of a fixed length. */
export const digestOf = (text: string): string => createHash('sha256').update(text).digest('base64url');

const isLive = ({ until }: LeaseRow): boolean => Number(until) > Date.now();

/** Keeps a record and a request for work that has given up its turn. It runs out where the process has died. */
export class Lease {
  /** Digests. */
  readonly names: readonly string[];
  /** Whether it is in the database. */
  isTaken = false;
  readonly #database: Database;
  readonly #request: string | undefined;
  readonly #holder = randomUUID();
  #heart: NodeJS.Timeout | undefined;

  constructor(database: Database, { record, request }: { record?: string; request?: string }) {
    this.#database = database;
    this.#request = request;
    this.names = [request, record && digestOf(record)].filter((name) => name !== undefined);
  }

  /** The statement that finds who holds these names. */
  get lookup(): CompiledQuery {
    const places = this.names.map((_, index) => (this.#database.isPostgres ? `$${index + 1}` : '?'));
    return CompiledQuery.raw(`select name, holder, until from bp_leases where name in (${places.join()})`, [
      ...this.names,
    ]);
  }

  /** Whether work may start, by what the lookup has found. It clears away the leases of dead processes. */
  async isFree(found: readonly LeaseRow[]): Promise<boolean> {
    if (found.some(isLive)) return false;
    for (const { holder } of found)
      await this.#database.run(sql`delete from bp_leases where holder = ${holder}`);
    return true;
  }

  isStillOwn(found: readonly LeaseRow[]): boolean {
    return found.filter(({ holder }) => holder === this.#holder).length === this.names.length;
  }

  /** Waits without a connection. A repeat waits as long as its request runs, since a refusal would invite a third. */
  async waitUntilFree(): Promise<void> {
    let [holder, since] = ['', 0];
    for (;;) {
      await sleep(milliseconds.look);
      const live = (await this.#database.run<LeaseRow>(this.lookup)).filter(isLive);
      if (live.length === 0) return;
      if (live[0]!.holder !== holder) [holder, since] = [live[0]!.holder, Date.now()];
      if (Date.now() - since > milliseconds.wait && !live.some(({ name }) => name === this.#request))
        throw new Refusal('The data is in use by someone else just now. Try again.');
    }
  }

  /** Within a transaction. */
  async take(): Promise<void> {
    if (this.isTaken || this.names.length === 0) return;
    const rows = this.names.map((name) => [name, this.#holder, Date.now() + milliseconds.life]);
    await this.#database.insert('bp_leases', ['name', 'holder', 'until'], rows);
    this.isTaken = true;
  }

  /** Renews it from now on, until `rest`. */
  keepAlive(): void {
    const database = this.#database;
    const renew = (): Promise<unknown> =>
      database.run(
        sql`update bp_leases set until = ${Date.now() + milliseconds.life} where holder = ${this.#holder}`,
      );
    // A beat that fails is made up for by the next.
    const beat = (): void => void database.transaction(renew).catch(() => undefined);
    if (this.isTaken)
      this.#heart ??= database.amid({ transaction: undefined }, () =>
        setInterval(beat, milliseconds.beat).unref(),
      );
  }

  rest(): void {
    clearInterval(this.#heart);
    this.#heart = undefined;
  }

  /** Within a transaction. */
  async giveBack(): Promise<void> {
    if (this.isTaken) await this.#database.run(sql`delete from bp_leases where holder = ${this.#holder}`);
  }
}
