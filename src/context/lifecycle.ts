import type { Module } from './module.ts';
import type { Services } from './token.ts';

/** Runs the hooks of an app's modules, and remembers which have started. */
export class Lifecycle {
  readonly #modules: readonly Module[];
  readonly #services: Services;
  readonly #started: Module[] = [];

  constructor(modules: readonly Module[], services: Services) {
    this.#modules = modules;
    this.#services = services;
  }

  async beforeStart(): Promise<void> {
    for (const { hooks } of this.#modules) await hooks?.beforeStart?.(this.#services);
  }

  async start(report: (error: unknown) => void): Promise<void> {
    for (const module of this.#modules) {
      await module.hooks?.start?.(this.#services);
      this.#started.push(module);
    }
    for (const { hooks } of this.#modules)
      Promise.resolve()
        .then(() => hooks?.started?.(this.#services))
        .catch(report);
  }

  /** The stop hooks of what has started, the last first. */
  release(): (() => unknown)[] {
    return this.#started
      .splice(0)
      .toReversed()
      .map(
        ({ hooks }) =>
          () =>
            hooks?.stop?.(this.#services),
      );
  }

  /** A hook that fails here is only logged, or it would be called again. */
  error(error: unknown, id: string, log: (failure: unknown) => void): void {
    for (const { hooks } of this.#modules)
      Promise.resolve()
        .then(() => hooks?.error?.(error, id, this.#services))
        .catch(log);
  }
}
