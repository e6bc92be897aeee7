import { Refusal } from '../../model/text/language.ts';

/** A timer cannot wait longer than this. */
const longestMilliseconds = 2 ** 31 - 1;

export class TimeLimitError extends Refusal {
  constructor() {
    super('This took too long and was stopped. Nothing was saved.');
  }
}

/** Stops waiting for work that has shown no progress for some seconds. The work itself cannot be stopped. */
export class TimeLimit {
  readonly #seconds: number;
  #restart: (() => void) | undefined;

  constructor(seconds: number) {
    this.#seconds = seconds;
  }

  progress(): void {
    this.#restart?.();
  }

  async on<T>(work: () => Promise<T>): Promise<T> {
    let timer: ReturnType<typeof setTimeout> | undefined;
    try {
      return await new Promise<T>((resolve, reject) => {
        this.#restart = () => {
          clearTimeout(timer);
          timer = setTimeout(
            () => reject(new TimeLimitError()),
            Math.min(this.#seconds * 1000, longestMilliseconds),
          );
        };
        this.#restart();
        work().then(resolve, reject);
      });
    } finally {
      this.#restart = undefined;
      clearTimeout(timer);
    }
  }
}
