import { editedMembers } from '../../model/elements/bean.ts';
import { isDomainObject } from '../../model/values/live-values.ts';

type Restore = () => void;

function remember(value: object, reach: (value: unknown) => void): Restore | undefined {
  if (value instanceof Date) {
    const time = value.getTime();
    return () => void value.setTime(time);
  }
  if (value instanceof Uint8Array) {
    const bytes = Uint8Array.from(value);
    return () => value.set(bytes);
  }
  if (Array.isArray(value)) {
    const items: unknown[] = [...value];
    items.forEach(reach);
    return () => {
      if (Object.isFrozen(value)) return;
      Object.assign(value, items);
      value.length = items.length;
    };
  }
  if (value instanceof Set || value instanceof Map) {
    const entries: [unknown, unknown][] = [...value.entries()];
    for (const [, item] of entries) reach(item);
    return () => {
      value.clear();
      for (const [key, item] of entries) {
        if (value instanceof Set) value.add(item);
        else value.set(key, item);
      }
    };
  }
  if (!isDomainObject(value)) return undefined;
  const fields = new Map<string, unknown>(Object.entries(value));
  const edited = editedMembers.has(value) ? [...editedMembers.get(value)!] : undefined;
  fields.forEach(reach);
  return () => {
    if (edited) editedMembers.set(value, new Set(edited));
    else editedMembers.delete(value);
    for (const name of Object.keys(value)) if (!fields.has(name)) Reflect.deleteProperty(value, name);
    for (const [name, old] of fields)
      if (!Object.is(Reflect.get(value, name), old)) Reflect.set(value, name, old);
  };
}

/** Remembers the state of some objects and all they hold, and returns a function that puts it back in place. */
export function checkpoint(roots: Iterable<object>): Restore {
  const reached = new Set(roots);
  function reach(value: unknown): void {
    if (typeof value === 'object' && value !== null) reached.add(value);
  }
  const restores: (Restore | undefined)[] = [];
  for (const value of reached) restores.push(remember(value, reach));
  return () => {
    for (const restore of restores) restore?.();
  };
}
