/** Which database holds what, for the commands that run an app. */
import { createRuntime } from '../app/create-runtime.ts';
import type { AppOptions } from '../app/runtime/app-options.ts';
import { shapeOfClass } from '../model/facts/class-shape.ts';
import { Entity } from '../model/facts/decorators.ts';
import type { Class } from '../model/facts/facts.ts';
import { argumentsOf } from '../model/facts/marks.ts';
import { type Flags, UsageError } from './command.ts';
import { databaseIn, defaultDatabase, givenDatabase, givenOwnDatabase } from './database-flags.ts';

export const hasTable = (type: Class): boolean =>
  argumentsOf(shapeOfClass(type).marks, Entity)?.[0]?.table !== undefined;

/** Whether any entity of an app, or of the modules that apply to it, is in a table of another application. */
const usesForeignTables = (options: AppOptions): boolean =>
  createRuntime(options, { isStandalone: true }).classes.some(hasTable);

/** beanpath's own database, where `--db` is another application's. */
export function ownDatabaseFor(options: AppOptions, flags: Flags): string | undefined {
  const own = givenOwnDatabase(flags) ?? (usesForeignTables(options) ? defaultDatabase : undefined);
  if (own !== undefined && givenDatabase(flags) === undefined)
    throw new UsageError("Name the other application's database with --db.");
  return own;
}

/** Tells of a database that cannot be used, ahead of the app, whose log would add a stack trace. */
export async function requireUsable(own: string, foreign?: string): Promise<void> {
  const { sqlStore } = await import('../stores/sql/sql-store.ts');
  const store = foreign === undefined ? sqlStore(own) : sqlStore(foreign, { own });
  try {
    await store.open([]);
  } finally {
    await store.close();
  }
}

/** The arguments of `sqlStore`. */
export async function locationsFor(options: AppOptions, flags: Flags): Promise<[string, { own?: string }]> {
  const [location, own] = [databaseIn(flags), ownDatabaseFor(options, flags)];
  await (own === undefined ? requireUsable(location) : requireUsable(own, location));
  return [location, { own }];
}
