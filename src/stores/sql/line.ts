import { CompiledQuery, type Kysely } from 'kysely';

export type Sql = Kysely<unknown>;

export type Statement = Pick<CompiledQuery, 'sql' | 'parameters'>;

/** One connection, which nobody else gets until it is released. */
export interface Line {
  run<Row>(statement: Statement): Promise<Row[]>;
  /** Gives the rows of each of some statements, on PostgreSQL in one round trip. Parameters must be scalars. */
  runEach(statements: readonly Statement[]): Promise<unknown[][]>;
  /** The same connection, for a library that brings its own statements. */
  asKysely(): Sql;
  release(): void;
}

export function sqliteLine(writer: Sql): Promise<Line> {
  function lineOn(connection: Sql, release: () => void): Line {
    const run = async <Row>({ sql, parameters }: Statement): Promise<Row[]> =>
      (await connection.executeQuery<Row>(CompiledQuery.raw(sql, [...parameters]))).rows;
    async function runEach(statements: readonly Statement[]): Promise<unknown[][]> {
      const results = [];
      for (const statement of statements) results.push(await run(statement));
      return results;
    }
    return { run, runEach, asKysely: () => connection, release };
  }
  return new Promise((resolve, reject) => {
    const hold = (connection: Sql): Promise<void> =>
      new Promise((release) => resolve(lineOn(connection, release)));
    writer.connection().execute(hold).catch(reject);
  });
}
