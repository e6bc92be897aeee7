import type { Store } from '../../data/store.ts';
import { type Reader, Reads } from '../../data/turns/reads.ts';
import { type Claim, type Place, tickMilliseconds, TurnQueue } from '../../data/turns/turn-queue.ts';
import { onceForEach } from '../../model/once-for-each.ts';
import type { InTurn, Turn } from '../work/backend.ts';
import { lock } from './named-locks.ts';

const queueOf = onceForEach((_: Store) => new TurnQueue());

/** A hidden tab's timers fire once a second at most. */
const ticksAtOnce = (): number => (globalThis.document?.hidden ? 1000 / tickMilliseconds : 1);

/** A turn on a store that has none of its own. It covers what the workspaces that it has taken in read and write. */
export class PageTurn implements Turn {
  readonly #store: Store;
  readonly #claim: Claim;
  readonly #works: InTurn[] = [];
  readonly #afterwards: (() => Promise<void>)[] = [];
  readonly #reads = new Reads();
  readonly #reader: Reader;
  #readsUnderWay = 0;
  #held: { place: Place; release: () => void; clock: ReturnType<typeof setInterval> } | undefined;

  constructor(store: Store, claim: Claim) {
    this.#store = store;
    this.#claim = claim;
    const counted = <T>(read: Promise<T>): Promise<T> => {
      this.#readsUnderWay++;
      return read.finally(() => this.#readsUnderWay--);
    };
    this.#reader = this.#reads.noting({
      get: (table, keys) => counted(store.get(table, keys)),
      find: (table, query) => counted(store.find(table, query)),
      aggregate: store.aggregate && ((table, query) => counted(store.aggregate!(table, query))),
    });
  }

  async run<T>(work: InTurn, run: () => Promise<T>): Promise<T> {
    const { record } = this.#claim;
    const releaseRecord = record === undefined ? undefined : await lock(this.#store, record);
    try {
      await this.#take();
      this.takeIn(work);
      return await run();
    } finally {
      this.#leave();
      releaseRecord?.();
      for (const each of this.#works) {
        each.turn = undefined;
        each.session.reader = this.#store;
      }
      for (const step of this.#afterwards) await step();
    }
  }

  takeIn(work: InTurn): void {
    work.turn = this;
    work.session.reader = this.#reader;
    this.#works.push(work);
  }

  async resume({ toTheEnd = false } = {}): Promise<void> {
    const wasGivenUp = !this.#held;
    if (wasGivenUp) await this.#take();
    if (toTheEnd) clearInterval(this.#held!.clock);
    if (wasGivenUp) await this.#reads.requireUnchanged(this.#store);
  }

  afterwards(step: () => Promise<void>): void {
    this.#afterwards.push(step);
  }

  async #take(): Promise<void> {
    const place = await queueOf(this.#store).enter(this.#claim);
    try {
      const release = await lock(this.#store, 'turn');
      this.#held = { place, release, clock: setInterval(() => this.#tick(place), tickMilliseconds) };
    } catch (error) {
      place.leave();
      throw error;
    }
  }

  #tick(place: Place): void {
    const doing = this.#readsUnderWay > 0 ? 'reading' : 'outside';
    if (!Array.from({ length: ticksAtOnce() }, () => place.tick(doing)).includes(true)) return;
    queueOf(this.#store).giveUp(place);
    this.#leave();
  }

  #leave(): void {
    clearInterval(this.#held?.clock);
    this.#held?.release();
    this.#held?.place.leave();
    this.#held = undefined;
  }
}
