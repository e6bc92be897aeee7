import { shapeOfClass } from '../../model/facts/class-shape.ts';
import type { Class } from '../../model/facts/facts.ts';
import { type Key, keyText } from '../../model/values/record-key.ts';

/** A page of the admin. As text it is `/Order`, `/Order?new` or `/Order/<encoded key>`. */
export interface Route {
  /** An entity's name. Empty for the start page. */
  readonly page: string;
  /** Still encoded, since only the entity knows how to read it. */
  readonly key?: string;
  readonly params: URLSearchParams;
}

export function parseRoute(location: string): Route {
  const [, page = '', key, query] = /^\/?([^/?]*)(?:\/([^?]*))?(?:\?(.*))?$/s.exec(location) ?? [];
  const params = new URLSearchParams(query);
  try {
    return { page: decodeURIComponent(page), key: key || undefined, params };
  } catch {
    return { page, key: key || undefined, params };
  }
}

export function routeText({
  page,
  key,
  params,
}: {
  page: string;
  key?: string;
  params?: URLSearchParams | string;
}): string {
  const query = String(params ?? '').replace(/=(&|$)/g, '$1');
  return `/${encodeURIComponent(page)}${key === undefined ? '' : `/${key}`}${query && `?${query}`}`;
}

export function entityLocation(entity: Class | string, key?: Key): string {
  const shape = typeof entity === 'string' ? undefined : shapeOfClass(entity);
  return routeText({
    page: shape ? (shape.entity?.name ?? shape.name) : (entity as string),
    key: key === undefined ? undefined : keyText(key),
  });
}

/** Connects the admin to an address bar, or to a host site's own router. Locations look like `/Order/7`. */
export interface Router {
  location(): string;
  navigate(location: string, options: { replace: boolean }): void;
  /** Tells of changes that `navigate` did not make, such as Back. */
  subscribe(listener: () => void): () => void;
  /** The address of a location, for links that open in a new tab. */
  href?(location: string): string;
}

export function hashRouter(): Router {
  return {
    location: () => globalThis.location?.hash.slice(1) || '/',
    navigate: (location, { replace }) =>
      history[replace ? 'replaceState' : 'pushState'](
        null,
        '',
        new URL(`#${location}`, window.location.href),
      ),
    subscribe(listener) {
      addEventListener('hashchange', listener);
      return () => removeEventListener('hashchange', listener);
    },
    href: (location) => `#${location}`,
  };
}

export function memoryRouter(first = '/'): Router {
  let current = first;
  return {
    location: () => current,
    navigate: (location) => {
      current = location;
    },
    subscribe: () => () => undefined,
  };
}
