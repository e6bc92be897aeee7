import { CompiledQuery, Kysely, PostgresDialect } from 'kysely';
import type { Pool, PoolClient, QueryResult } from 'pg';

export type Sql = Kysely<unknown>;

export type Statement = Pick<CompiledQuery, 'sql' | 'parameters'>;

/** One connection, which nobody else gets until it is released. */
export interface Line {
  /** Gives the rows of a statement or, of several in one text, those of the last. */
  run<Row>(statement: Statement): Promise<Row[]>;
  /** The same connection, for a library that brings its own statements. */
  asKysely(): Sql;
  release(): void;
}

export function sqliteLine(writer: Sql): Promise<Line> {
  return new Promise((resolve, reject) => {
    const hold = (connection: Sql): Promise<void> =>
      new Promise((release) =>
        resolve({
          run: async <Row>({ sql, parameters }: Statement) =>
            (await connection.executeQuery<Row>(CompiledQuery.raw(sql, [...parameters]))).rows,
          asKysely: () => connection,
          release,
        }),
      );
    writer.connection().execute(hold).catch(reject);
  });
}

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
