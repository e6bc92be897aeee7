import { dispatch } from './events.ts';
import { mount, type MountOptions, type Panel } from './mount.tsx';
import { openShadow } from './shadow.ts';

/** `<beanpath-panel>`: the options of `mount` as properties, with `entity`, `record-key` and `locale` as attributes too. */
export interface PanelElement extends HTMLElement, MountOptions {
  refresh(): void;
}

declare global {
  interface HTMLElementTagNameMap {
    'beanpath-panel': PanelElement;
  }
}

const properties = [
  'app',
  'entity',
  'recordKey',
  'object',
  'router',
  'locale',
  'translations',
  'widgets',
  'layouts',
  'pages',
] as const;

/** Shows why a panel could not be mounted, in its place. */
function showFailure(host: Element, error: unknown): Panel {
  const { container, close } = openShadow(host);
  const message = error instanceof Error ? error.message : String(error);
  Object.assign(container, { role: 'alert', textContent: message });
  dispatch(host, { type: 'error', error, message });
  return { unmount: close, refresh() {} };
}

/** The class is made on demand, since a server has no `HTMLElement`. */
export function definePanelElement(): void {
  if (typeof customElements === 'undefined' || customElements.get('beanpath-panel')) return;
  class BeanpathPanel extends HTMLElement {
    static observedAttributes = ['entity', 'record-key', 'locale'];
    readonly #options: Record<string, unknown> = {};
    #panel: Panel | undefined;
    #isOutdated = false;

    static {
      for (const name of properties) {
        Object.defineProperty(this.prototype, name, {
          get(this: BeanpathPanel): unknown {
            return this.#options[name];
          },
          set(this: BeanpathPanel, value: unknown) {
            this.#isOutdated ||= this.#options[name] !== (value ?? undefined);
            this.#options[name] = value ?? undefined;
            this.#update();
          },
        });
      }
    }

    connectedCallback(): void {
      // A property that was set before the element was defined hides its accessor.
      for (const name of properties.filter((each) => Object.hasOwn(this, each))) {
        const value: unknown = Reflect.get(this, name);
        Reflect.deleteProperty(this, name);
        Reflect.set(this, name, value);
      }
      this.#update();
    }

    disconnectedCallback(): void {
      this.#update();
    }

    attributeChangedCallback(name: string, _old: unknown, value: string | null): void {
      Reflect.set(this, name === 'record-key' ? 'recordKey' : name, value);
    }

    refresh(): void {
      this.#panel?.refresh();
    }

    /** It waits a moment, so that several properties make one panel, and moving the element keeps what was typed. */
    #update(): void {
      queueMicrotask(() => {
        if (this.#panel && this.isConnected && !this.#isOutdated) return;
        this.#panel?.unmount();
        [this.#panel, this.#isOutdated] = [undefined, false];
        if (!this.isConnected || !(this.#options.app ?? this.#options.object)) return;
        try {
          this.#panel = mount(this, this.#options);
        } catch (error) {
          this.#panel = showFailure(this, error);
        }
      });
    }
  }
  customElements.define('beanpath-panel', BeanpathPanel);
}
