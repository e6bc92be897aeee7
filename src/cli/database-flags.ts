import type { Catalog } from '../data/catalog.ts';
import type { Command, Flags } from './command.ts';

export const databaseFlags: Command['flags'] = {
  db: {
    value: 'file or URL',
    help: 'A SQLite file or postgres:// URL. By default $BEANPATH_DB, or beanpath.sqlite',
  },
  'own-db': {
    value: 'file or URL',
    help: "Keeps accounts and history where --db is another application's. By default $BEANPATH_OWN_DB, or beanpath.sqlite",
  },
};

export const appFlags: Command['flags'] = {
  ...databaseFlags,
  module: { value: 'file', help: 'A module that only the server loads, after the domain' },
  'config-file': {
    value: 'file',
    help: 'By default beanpath.config.json. Set one key with --some.key=value',
  },
};

export const defaultDatabase = 'beanpath.sqlite';

export const givenDatabase = (flags: Flags): string | undefined =>
  flags.text('db') ?? process.env.BEANPATH_DB;

export const databaseIn = (flags: Flags): string => givenDatabase(flags) ?? defaultDatabase;

export const givenOwnDatabase = (flags: Flags): string | undefined =>
  flags.text('own-db') ?? (process.env.BEANPATH_OWN_DB || undefined);

/** A restore would replace the other application's rows, and could give them neither their keys nor their unmapped columns. */
export function requireAllOwn({ entities }: Catalog): void {
  if (entities.some(({ shape }) => shape.entity!.table !== undefined))
    throw new Error(
      "--all is not for another application's tables. Back up both databases with their own tools.",
    );
}
