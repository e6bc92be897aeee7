import type { Injector } from './injector.ts';
import type { Module } from './module.ts';

/** `defineModule` puts the real loader here, so that an app without modules is bundled without it. */
export const moduleSupport = {
  /** Registers the providers of the modules that apply, and returns those modules in order. */
  load(listed: readonly Module[], _injector: Injector): Module[] {
    if (listed.length > 0) throw new TypeError("An app's modules must be made by defineModule().");
    return [];
  },
};
