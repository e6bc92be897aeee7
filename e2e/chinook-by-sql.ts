import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import Sqlite from 'better-sqlite3';

/** The Chinook sample database as a script for SQLite. It is no part of this repository. */
const script = path.join(import.meta.dirname, '../../shared/data/databases/chinook/Chinook_Sqlite.sql');

export const lacksChinookScript = !existsSync(script);

const dollars = (cents) => String(cents / 100);

const asText = (name, cell) =>
  cell === null ? undefined : name.endsWith('Date') ? cell.slice(0, 10) : String(cell);

/** Chinook's tables, and the answers to some questions by SQL written by hand. Money is summed in cents. */
export function chinookBySql() {
  const database = new Sqlite(':memory:').exec(readFileSync(script, 'utf8'));
  const all = (text) => database.prepare(text).all();
  const cents = 'sum(round(Total * 100)) as cents';
  const [best] = all(
    `select CustomerId as id, count(*) as invoices, ${cents} from Invoice group by 1 order by cents desc limit 1`,
  );
  const groups = all(
    `select Country || ' ' || strftime('%Y', InvoiceDate) as name, ${cents} from Invoice join Customer using (CustomerId) group by 1`,
  );
  const tracks = all(
    `select TrackId as id from Track join Album using (AlbumId) join Artist using (ArtistId) where Artist.Name = 'Iron Maiden' order by 1`,
  );
  const answers = {
    total: dollars(all(`select ${cents} from Invoice`)[0].cents),
    best: { id: best.id, invoices: best.invoices, revenue: dollars(best.cents) },
    byCountryAndYear: Object.fromEntries(groups.map((group) => [group.name, dollars(group.cents)])),
    tracks: tracks.map(({ id }) => id),
    tracksByReference: tracks.length,
  };
  const rowsOf = (table) =>
    all(`select * from ${table}`).map((row) =>
      Object.fromEntries(Object.entries(row).map(([name, cell]) => [name, asText(name, cell)])),
    );
  const tables = all(`select name from sqlite_master where type = 'table'`);
  const files = Object.fromEntries(tables.map(({ name }) => [name, rowsOf(name)]));
  database.close();
  return { files, answers };
}
