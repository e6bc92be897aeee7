/** A pause in which the page can load the file that was edited. */
const delayMilliseconds = 200;

interface Compiled {
  /** The files whose types it can see. */
  sources: ReadonlySet<string>;
  /** Whether compiling it again would give the same. */
  isCurrent(): boolean;
}

/**
 * An edit may change the type facts of any file that can see the edited one, but seldom does.
 * So those files are read again in the background, and only the ones that differ count as changed.
 */
export class Dependents {
  readonly #compiled = new Map<string, Compiled>();
  readonly #suspects = new Set<string>();
  readonly #outdated = new Set<string>();
  readonly #report: (file: string) => void;
  #timer: NodeJS.Timeout | undefined;

  constructor(report: (file: string) => void) {
    this.#report = report;
  }

  add(file: string, compiled: Compiled): void {
    this.#compiled.set(file, compiled);
    this.#suspects.delete(file);
  }

  /** Takes note that a file has been edited. */
  suspect(edited: string): void {
    this.#compiled.delete(edited);
    for (const [file, { sources }] of this.#compiled) if (sources.has(edited)) this.#suspects.add(file);
    this.#schedule(delayMilliseconds);
  }

  stop(): void {
    clearTimeout(this.#timer);
  }

  #schedule(delay: number): void {
    this.stop();
    this.#timer = setTimeout(() => this.#readNext(), delay).unref();
  }

  #readNext(): void {
    const [file] = this.#suspects;
    if (file === undefined) {
      for (const each of this.#outdated) this.#report(each);
      return this.#outdated.clear();
    }
    this.#suspects.delete(file);
    try {
      if (this.#compiled.get(file)?.isCurrent() === false) this.#outdated.add(file);
    } catch {
      // Compiling it again shows the error where the user will see it.
      this.#outdated.add(file);
    }
    this.#schedule(0);
  }
}
