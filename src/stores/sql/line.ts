import { CompiledQuery, type Kysely } from 'kysely';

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
