/** Why a database could not be opened, in one line that says what to do and holds no password. */
import { existsSync, statSync } from 'node:fs';
import path from 'node:path';
import { hasSplitPassword } from './location.ts';

/** Its message says all, and a stack trace would add nothing. */
export class MisfitError extends Error {}

const malformed =
  'The URL of the database is malformed. Write postgres://user:password@host:5432/name, with %40 for @, %2F for /, %3F for ?, %23 for # and %25 for % in the password.';

const untrusted = /CERT|SELF_SIGNED|UNABLE_TO_VERIFY|INVALID_CA/;

function adviceFor({ code = '', message, syscall, path: file }: NodeJS.ErrnoException): string | undefined {
  if (code === '28P01') return 'Check the user and the password in the URL.';
  if (/password must be|no PostgreSQL user name/.test(message))
    return 'Put a user and a password into the URL, or set $PGUSER and $PGPASSWORD.';
  if (code === '3D000') return 'Check the name at the end of the URL.';
  if (code === '42501') return 'Ask its owner to grant CONNECT on the database to this role.';
  if (code === '28000' && /no encryption|SSL off|insecure|SSL.*required/i.test(message))
    return 'If the server takes only encrypted connections, add ?sslmode=require to the URL.';
  if (code === '28000') return 'Check the user in the URL, and that the server lets it in from this machine.';
  if (/does not support SSL/.test(message))
    return 'To connect without encryption, set sslmode=disable in the URL.';
  if (code === 'ERR_TLS_CERT_ALTNAME_INVALID') return 'Use the host name that its certificate has.';
  if (code === 'CERT_HAS_EXPIRED')
    return 'Renew it, or set sslmode=no-verify in the URL to connect unchecked.';
  if (untrusted.test(code))
    return "Name its authority's certificate with sslrootcert=FILE in the URL, or set sslmode=no-verify to connect unchecked.";
  if (file && syscall !== 'connect') return 'Check sslrootcert, sslcert and sslkey in the URL.';
  if (/^ERR_O?SSL/.test(code)) return 'Check sslmode, sslcert and sslkey in the URL.';
  if (code === 'ENOTFOUND' || code === 'EAI_AGAIN') return 'Check the host in the URL.';
  if (syscall || code === 'ECONNREFUSED' || /timeout|terminated/i.test(message))
    return 'Check that the server runs, and the host and the port in the URL.';
  return undefined;
}

function problemOf(error: NodeJS.ErrnoException): string {
  // A name with several addresses fails once for each.
  const { code = '', message } = (error as { errors?: (typeof error)[] }).errors?.[0] ?? error;
  if (/password must be/.test(message)) return 'the server asks for a password';
  if (code === 'ENOTFOUND' || code === 'EAI_AGAIN') return `there is no host ${message.split(' ').at(-1)}`;
  if (code === 'ECONNREFUSED') return `${message.split(' ').at(-1)} refused the connection`;
  // Node adds advice of its own to some.
  const line = (message || code).split(/\n|; if /)[0]!.replace(/[.\s]+$/, '');
  return untrusted.test(code) ? `its certificate is not trusted (${line})` : line;
}

export function postgresFault(error: unknown, url: string): Error {
  const cause = error as NodeJS.ErrnoException;
  // The cause is left out, since it may quote a piece of the password.
  if (cause.code === 'ERR_INVALID_URL' || error instanceof URIError || hasSplitPassword(url))
    return new Error(malformed);
  const lead = 'severity' in cause ? 'PostgreSQL refused the connection' : 'PostgreSQL could not be reached';
  return new Error(`${lead}: ${problemOf(cause)}. ${adviceFor(cause) ?? ''}`.trimEnd(), { cause });
}

function sqliteProblem({ code = '', message }: NodeJS.ErrnoException, file: string): string {
  if (!existsSync(path.dirname(file))) return 'No such database, and no such folder.';
  if (statSync(file, { throwIfNoEntry: false })?.isDirectory()) return 'It is a folder. Name a SQLite file.';
  if (code === 'SQLITE_NOTADB') return 'It is not a SQLite database, or it is encrypted.';
  if (code.startsWith('SQLITE_CORRUPT')) return `The database is damaged (${message}).`;
  if (code.startsWith('SQLITE_BUSY'))
    return 'Another program has locked the database. Try again when it is done.';
  if (/^SQLITE_(CANTOPEN|READONLY|PERM)/.test(code))
    return 'The database cannot be opened. Check your rights on the file and on its folder.';
  return message.split('\n')[0]!;
}

export const sqliteFault = (cause: unknown, file: string): Error =>
  new Error(`${file}: ${sqliteProblem(cause as NodeJS.ErrnoException, file)}`, { cause });
