import type { ChartOptions, FormatOptions } from '../../model/facts/decorators.ts';

/**
 * Lets domain code speak to the user. Within an action, effects apply once it has succeeded; progress shows at once.
 *
 * @example
 * class Order {
 *   @Inject(Gui) private gui!: Gui;
 *   ship() { this.gui.notify('Shipped'); }
 * }
 */
export abstract class Gui {
  abstract notify(message: string, level?: 'success' | 'info' | 'warning' | 'error'): void;
  /** Does what returning the value from an action would do. */
  abstract show(value: unknown): void;
  abstract openModal(object: object): void;
  /** Closes the top dialog. */
  abstract closeModal(): void;
  abstract download(content: Blob | string, fileName?: string): void;
  /** Shows how far the running action is, from 0 to 1. */
  abstract progress(fraction: number, message?: string): void;
}

/** How an action's result is drawn as a chart. */
export interface ChartSetup {
  options?: ChartOptions;
  format?: FormatOptions;
}

/** One thing that domain code has asked the UI to do. */
export type Effect =
  | { type: 'notify'; message: string; level: 'success' | 'info' | 'warning' | 'error' }
  | { type: 'show' | 'openModal'; value: object; title?: string; chart?: ChartSetup }
  | { type: 'closeModal' }
  | { type: 'link'; url: string }
  | { type: 'download'; content: Blob; fileName: string }
  | { type: 'progress'; fraction: number; message?: string };

const linkProtocols = ['http:', 'https:', 'mailto:'];

/** What an action's result does. */
export function effectsOf(
  result: unknown,
  inModal = false,
  shown: { title?: string; chart?: ChartSetup } = {},
): Effect[] {
  if (result === undefined || result === null || result === '') return [];
  if (typeof result === 'boolean') return [{ type: 'notify', message: result ? 'Yes' : 'No', level: 'info' }];
  if (typeof result !== 'object' || result instanceof Date) {
    return [{ type: 'notify', message: (result as Date).toLocaleString(), level: 'success' }];
  }
  if (result instanceof Blob)
    return [
      { type: 'download', content: result, fileName: result instanceof File ? result.name : 'download' },
    ];
  if (!(result instanceof URL)) return [{ type: inModal ? 'openModal' : 'show', value: result, ...shown }];
  if (linkProtocols.includes(result.protocol)) return [{ type: 'link', url: result.href }];
  throw new Error(`Only http, https and mailto links can be opened, not ${result.protocol}`);
}

/** A `Gui` that hands each call on as an effect. */
export class EffectGui extends Gui {
  readonly #emit: (effect: Effect) => void;

  constructor(emit: (effect: Effect) => void) {
    super();
    this.#emit = emit;
  }

  notify(message: string, level: 'success' | 'info' | 'warning' | 'error' = 'success'): void {
    this.#emit({ type: 'notify', message, level });
  }

  show(value: unknown): void {
    for (const effect of effectsOf(value)) this.#emit(effect);
  }

  openModal(object: object): void {
    this.#emit({ type: 'openModal', value: object });
  }

  closeModal(): void {
    this.#emit({ type: 'closeModal' });
  }

  download(content: Blob | string, fileName = content instanceof File ? content.name : 'download'): void {
    this.#emit({
      type: 'download',
      content: typeof content === 'string' ? new Blob([content]) : content,
      fileName,
    });
  }

  progress(fraction: number, message?: string): void {
    this.#emit({ type: 'progress', fraction, message });
  }
}
