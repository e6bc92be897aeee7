import { randomBytes } from 'node:crypto';
import { betterAuth, type BetterAuthOptions } from 'better-auth';
import { getMigrations } from 'better-auth/db/migration';
import { sql } from 'kysely';
import * as z from 'zod';
import type { CurrentUser } from '../app/runtime/current-user.ts';
import type { Database, Sql } from '../stores/sql/database.ts';
import { HttpRefusal } from './http/fault.ts';

export interface Account {
  email: string;
  /** At least 10 characters. */
  password: string;
  /** By default the email address. */
  name?: string;
  roles?: readonly string[];
}

const attempts = { minutes: 15, perAccount: 10, perAddress: 100 };

/** The random secret that all processes on one database share. */
export function secretOf(database: Database): Promise<string> {
  return database.transaction(async () => {
    await database.run(
      sql`insert into bp_meta (name, value) values ('secret', ${randomBytes(32).toString('base64url')}) on conflict do nothing`,
    );
    return (await database.run<{ value: string }>(sql`select value from bp_meta where name = 'secret'`))[0]!
      .value;
  });
}

const optionsFor = (db: Sql, { isPostgres }: Database, secret: string) =>
  ({
    database: { db, type: isPostgres ? 'postgres' : 'sqlite' },
    secret,
    // None of better-auth's own routes is served, so this address is never used.
    baseURL: 'http://localhost',
    emailAndPassword: { enabled: true, disableSignUp: true },
    user: {
      modelName: 'bp_user',
      additionalFields: { roles: { type: 'string', required: false, input: false } },
    },
    session: { modelName: 'bp_session', expiresIn: 7 * 24 * 60 * 60, disableSessionRefresh: true },
    account: { modelName: 'bp_account' },
    verification: { modelName: 'bp_verification' },
    advanced: { cookiePrefix: 'beanpath', useSecureCookies: false },
    logger: { disabled: true },
    telemetry: { enabled: false },
  }) as const satisfies BetterAuthOptions;

type Auth = ReturnType<typeof betterAuth<ReturnType<typeof optionsFor>>>;

const userOf = ({ id, name, roles }: { id: string; name: string; roles?: string | null }): CurrentUser => ({
  id,
  name,
  roles: JSON.parse(roles ?? '[]') as string[],
});

/** Users, their passwords and their sessions, kept by better-auth. */
export class Accounts {
  readonly #database: Database;
  readonly #auth: Auth;
  /** Reads sessions without waiting for SQLite's writer. */
  readonly #reading: Auth;

  private constructor(database: Database, secret: string) {
    this.#database = database;
    this.#auth = betterAuth(optionsFor(database.writer, database, secret));
    this.#reading = betterAuth(optionsFor(database.reader, database, secret));
  }

  static async open(database: Database): Promise<Accounts> {
    const secret = await secretOf(database);
    await database.transaction(async () => {
      await database.lock('beanpath schema');
      await (await getMigrations(optionsFor(database.connection, database, secret))).runMigrations();
    });
    return new Accounts(database, secret);
  }

  async userOf(headers: Headers): Promise<CurrentUser | undefined> {
    // Reading an expired session deletes it, which only the writer can do.
    const session = await this.#reading.api
      .getSession({ headers })
      .catch(() => this.#auth.api.getSession({ headers }));
    return session ? userOf(session.user) : undefined;
  }

  /** Returns the cookies to set. */
  async signIn(given: string, password: string, address: string | undefined): Promise<string[]> {
    const email = given.trim().toLowerCase();
    const counted = [
      [`account ${email}`, attempts.perAccount] as const,
      ...(address ? [[`address ${address}`, attempts.perAddress] as const] : []),
    ];
    for (const [name, limit] of counted) {
      if ((await this.#count(name)) > limit)
        throw new HttpRefusal(429, 'Too many attempts. Try again in {minutes} minutes.', {
          minutes: attempts.minutes,
        });
    }
    const response = await this.#auth.api.signInEmail({ body: { email, password }, asResponse: true });
    if (response.status >= 500) throw new Error('The sign-in could not be checked.');
    if (!response.ok) throw new HttpRefusal(403, 'The email address or the password is wrong.');
    await this.#database.transaction(() =>
      this.#database.run(
        sql`update bp_attempts set count = case when name = ${counted[0]![0]} then 0 else count - 1 end where name in (${sql.join(counted.map(([name]) => name))})`,
      ),
    );
    return response.headers.getSetCookie();
  }

  async signOut(headers: Headers): Promise<string[]> {
    return (await this.#auth.api.signOut({ headers, asResponse: true })).headers.getSetCookie();
  }

  async list(): Promise<(CurrentUser & { email: string })[]> {
    const users = await this.#database.run<{ id: string; name: string; email: string; roles: string }>(
      sql`select id, name, email, roles from bp_user order by email`,
    );
    return users.map((user) => ({ ...userOf(user), email: user.email }));
  }

  async add({ email, password, name = email, roles = [] }: Account): Promise<void> {
    const { internalAdapter: users } = await this.#auth.$context;
    if (!z.email().safeParse(email).success) throw new Error(`"${email}" is not an email address.`);
    if (await users.findUserByEmail(email.toLowerCase()))
      throw new Error(`There is a user ${email} already.`);
    const hash = await this.#hash(password);
    const { id } = await users.createUser(
      { email: email.toLowerCase(), name, roles: JSON.stringify(roles) },
      { method: 'email-password' },
    );
    await users.linkAccount({ userId: id, providerId: 'credential', accountId: id, password: hash });
  }

  /** A new password ends the user's sessions. */
  async update({ email, password, name, roles }: Partial<Account> & { email: string }): Promise<void> {
    const [{ internalAdapter: users }, id] = [await this.#auth.$context, await this.#idOf(email)];
    if (password !== undefined) {
      await users.updatePassword(id, await this.#hash(password));
      await users.deleteUserSessions(id);
    }
    await users.updateUser(id, {
      ...(name !== undefined && { name }),
      ...(roles && { roles: JSON.stringify(roles) }),
    });
  }

  async remove(email: string): Promise<void> {
    await (await this.#auth.$context).internalAdapter.deleteUser(await this.#idOf(email));
  }

  async #idOf(email: string): Promise<string> {
    const found = await (await this.#auth.$context).internalAdapter.findUserByEmail(email.toLowerCase());
    if (!found) throw new Error(`There is no user ${email}.`);
    return found.user.id;
  }

  async #hash(password: string): Promise<string> {
    if (password.length < 10 || password.length > 128)
      throw new Error('A password must have 10 to 128 characters.');
    return (await this.#auth.$context).password.hash(password);
  }

  /** Counts an attempt before it is checked, so that many at once cannot pass the limit. */
  async #count(name: string): Promise<number> {
    const [now, start] = [Date.now(), Date.now() - attempts.minutes * 60_000];
    const [row] = await this.#database.transaction(() =>
      this.#database.run<{ count: number }>(sql`
        insert into bp_attempts (name, since, count) values (${name}, ${now}, 1)
        on conflict (name) do update set
          count = case when bp_attempts.since < ${start} then 1 else bp_attempts.count + 1 end,
          since = case when bp_attempts.since < ${start} then ${now} else bp_attempts.since end
        returning count`),
    );
    return row!.count;
  }
}
