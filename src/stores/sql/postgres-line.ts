/** Apart from line.ts, whose types reach users who have not installed `pg`. */
import { Kysely, PostgresDialect } from 'kysely';
import type { Pool, PoolClient, QueryResult } from 'pg';
import type { Line, Sql, Statement } from './line.ts';

const lastRows = (result: QueryResult | QueryResult[]): unknown[] =>
  (Array.isArray(result) ? result.at(-1)! : result).rows;

/** It speaks to the driver itself, since Kysely's way there takes some twenty promises for each statement. */
export class PostgresLine implements Line {
  readonly #client: PoolClient;
  readonly #log: ((statement: string) => void) | undefined;
  /** The driver must not be given a statement while it runs another. */
  #running: Promise<unknown> | undefined;

  private constructor(client: PoolClient, log: ((statement: string) => void) | undefined) {
    this.#client = client;
    this.#log = log;
  }

  static async from(pool: Pool, log: ((statement: string) => void) | undefined): Promise<Line> {
    return new PostgresLine(await pool.connect(), log);
  }

  async run<Row>({ sql, parameters }: Statement): Promise<Row[]> {
    while (this.#running) await this.#running.catch(() => undefined);
    this.#log?.(sql);
    try {
      const running = (this.#running = this.#client.query(sql, [...parameters]));
      return lastRows(await running) as Row[];
    } finally {
      this.#running = undefined;
    }
  }

  asKysely(): Sql {
    const query = async (sql: string, parameters: unknown[]): Promise<object> => ({
      rows: await this.run({ sql, parameters }),
    });
    const pool = { connect: async () => ({ query, release() {} }) } as unknown as Pool;
    return new Kysely({ dialect: new PostgresDialect({ pool }) });
  }

  release(): void {
    this.#client.release();
  }
}
