import { createHash } from 'node:crypto';
import { sql } from 'kysely';
import { jsonText } from '../../data/records/json.ts';
import type { Database } from '../../stores/sql/database.ts';
import { explain } from '../../stores/sql/sql-commit.ts';

const keptMilliseconds = 24 * 60 * 60 * 1000;

/**
 * Runs a write in a transaction, and returns its reply as JSON. `request` names it for its user: the reply is stored
 * in the same transaction, so a repeat gets that reply and changes nothing. `turn` names what must wait for it.
 */
export function once(
  database: Database,
  request: string | undefined,
  turn: string | undefined,
  work: () => Promise<unknown>,
): Promise<string> {
  const id = request && createHash('sha256').update(request).digest('base64url');
  async function run(): Promise<string> {
    if (id) await database.lock(id);
    const [known] = id
      ? await database.run<{ reply: string }>(sql`select reply from bp_replies where request = ${id}`)
      : [];
    if (known) return known.reply;
    if (turn) await database.lock(turn);
    const reply = await jsonText(await work());
    if (id)
      await database.run(
        sql`insert into bp_replies (request, at, reply) values (${id}, ${Date.now()}, ${reply})`,
      );
    return reply;
  }
  return database.transaction(run).catch((error: unknown) => Promise.reject(explain(error)));
}

export async function forgetOldRequests(database: Database): Promise<void> {
  const before = Date.now() - keptMilliseconds;
  await database.transaction(async () => {
    await database.run(sql`delete from bp_replies where at < ${before}`);
    await database.run(sql`delete from bp_attempts where since < ${before}`);
  });
}
