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

/** The arguments of `sqlStore`. A database that cannot be used is told of here, ahead of the app's own log. */
export async function locationsFor(options: AppOptions, flags: Flags): Promise<[string, { own?: string }]> {
  const [location, own] = [databaseIn(flags), ownDatabaseFor(options, flags)];
  const { Database } = await import('../stores/sql/database.ts');
  const { requireOwn, visiting } = await import('../stores/sql/connecting/ownership.ts');
  if (own !== undefined) {
    await visiting(location, async () => undefined);
    await requireOwn(own, location);
  }
  await (await Database.open(own ?? location)).close();
  return [location, { own }];
}
