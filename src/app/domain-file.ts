import type { Module } from '../context/module.ts';
import { shapeOfClass } from '../model/facts/class-shape.ts';
import { type Class, registry } from '../model/facts/facts.ts';
import { classMarkedWith } from '../model/facts/marks.ts';
import { type AppOptions, domainFile, type DomainOptions } from './runtime/app-options.ts';

/** What a domain file gives an app. */
export interface Domain {
  options: DomainOptions;
}

/** Reads a domain file's exports: its entities or its default module, and `seed`, `home`, `title` and `translations` if it has them. */
export function domainOf(exports: Readonly<Record<string, unknown>>): Domain {
  const exported = new Set(Object.values(exports));
  // A module lists its exports by alphabet, but the order of declaration is the one that the author chose.
  const classes = [...new Set([...registry.classes.values(), ...exported])].filter(
    (value): value is Class =>
      exported.has(value) &&
      typeof value === 'function' &&
      (registry.facts.has(value as Class) || classMarkedWith(value as Class, 'Entity') !== undefined),
  );
  const modules =
    (exports.default as Module | undefined)?.kind === 'module' ? [exports.default as Module] : [];
  // A module says itself which entities apply.
  const entities =
    modules.length > 0 ? [] : classes.filter((type) => shapeOfClass(type).entity?.class === type);
  // Pulled classes load in the order of their references, which means nothing to a user. Views go last.
  const rankOf = (type: Class): string => {
    const { table, isKeyless, name } = shapeOfClass(type).entity!;
    return table === undefined ? '' : `${Number(isKeyless ?? false)}${name}`;
  };
  entities.sort((a, b) => rankOf(a).localeCompare(rankOf(b), 'en'));
  const { seed, title, translations, home } = exports;
  return {
    options: {
      entities,
      modules,
      home: typeof home === 'function' ? (home as AppOptions['home']) : undefined,
      translations: translations as AppOptions['translations'],
      seed: typeof seed === 'function' ? (seed as AppOptions['seed']) : undefined,
      title: typeof title === 'string' ? title : undefined,
      [domainFile]: { exports, otherClasses: classes.filter((type) => !shapeOfClass(type).entity) },
    },
  };
}
