/** The text that names a database: a SQLite file, or a URL. */
import { existsSync } from 'node:fs';

export const isPostgresUrl = (location: string): boolean => /^postgres(ql)?:\/\//.test(location);

/** A location as it may be shown. It need not be well formed, so in doubt more than the password is left out. */
export function withoutPassword(location: string): string {
  const start = /^([a-z]:[/\\]|[\w+:-]+?:\/+)?/i.exec(location)![0];
  const rest = location.slice(start.length);
  return start + rest.replace(/((?:password|pwd)\s*=).*/is, '$1***').replace(/^([^:/]*:).*@/s, '$1***@');
}

/** Refuses what is meant as a connection string but is none, which would otherwise become the name of a new file. */
export function requireFileName(location: string): void {
  const isMistyped = /^(postgres(ql)?|jdbc):/i.test(location) || withoutPassword(location) !== location;
  if (/^[\w+]{2,}:\/\//.test(location) || (isMistyped && !existsSync(location)))
    throw new Error(
      'A database is the name of a SQLite file, or a URL that starts with postgres://, such as postgres://user:password@localhost:5432/name.',
    );
}

/** Whether a `/`, `?` or `#` in the password has cut it short, so that the rest of it is taken for a host or a name. */
export function hasSplitPassword(url: string): boolean {
  const afterHost = url.replace(/^\w+:\/\/[^/?#]*/, '');
  return afterHost.replace(/[?&]\w+=[^&#]*/g, '').includes('@');
}

/** The driver takes three modes for `verify-full`, and warns of that in ten lines. */
export function forDriver(url: string): string {
  if (/[?&]uselibpqcompat=true\b/.test(url)) return url;
  return url.replace(/([?&]sslmode=)(prefer|require|verify-ca)(?=&|$)/, '$1verify-full');
}
