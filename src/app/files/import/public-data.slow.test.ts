import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { Decimal } from 'beanpath/decimal';
import { createTestApp } from 'beanpath/testing';
import { describe, expect, test } from 'vitest';
import musicStore, {
  Album,
  Artist,
  Customer,
  Employee,
  Invoice,
  Playlist,
  Track,
} from '../../../demo/domain.ts';
import { importInto } from '../fixtures/files.ts';
import { readSheet } from '../formats/read-sheet.ts';

const shared = '../shared/data';

describe.skipIf(!existsSync(shared))(`public data, skipped where ${shared} is absent`, () => {
  test('the cases of csv-spectrum read correctly', async () => {
    const names = readdirSync(`${shared}/csv-spectrum/csvs`);
    expect(names).toHaveLength(11);
    for (const name of names) {
      const { header, rows } = await readSheet(
        new Blob([readFileSync(`${shared}/csv-spectrum/csvs/${name}`)]),
        { isKnown: () => false, isLeaf: () => true },
      );
      const records = rows.map(({ cells }) =>
        Object.fromEntries(header.map((column, index) => [column, cells[index]])),
      );
      expect(records, name).toEqual(
        JSON.parse(readFileSync(`${shared}/csv-spectrum/json/${name.replace('.csv', '.json')}`, 'utf8')),
      );
    }
  });

  test("all of Chinook imports into the demo's classes", async () => {
    const app = createTestApp({ modules: [musicStore] });
    const files = {
      Artist: 275,
      Album: 347,
      Genre: 25,
      MediaType: 5,
      Track: 3503,
      Playlist: 18,
      Employee: 8,
      Customer: 59,
      Invoice: 412,
      InvoiceLine: 2240,
      PlaylistTrack: 8715,
    };
    for (const [file, added] of Object.entries(files)) {
      const target = { InvoiceLine: 'Invoice.lines', PlaylistTrack: 'Playlist.tracks' }[file] ?? file;
      expect(
        await importInto(app, target, readFileSync(`${shared}/chinook/${file}.csv`)),
        file,
      ).toMatchObject({ added, errors: [], unmatched: [] });
    }
    const find = (type, filter) => app.repository(type).find({ filter });
    const sales = async (filter) =>
      find(Invoice, filter).then((found) => [
        found.length,
        Decimal.sum(...found.map(({ total }) => total)).toFixed(),
      ]);
    expect([
      await sales({}),
      await sales({ customer: 1 }),
      await sales({ 'billing.country': 'USA' }),
    ]).toEqual([
      [412, '2328.6'],
      [7, '39.62'],
      [91, '523.06'],
    ]);
    const invoices = await find(Invoice);
    expect(invoices.toSorted((a, b) => b.total.comparedTo(a.total))[0]).toMatchObject({
      id: 404,
      total: new Decimal('25.86'),
      lines: { length: 14 },
      customer: { id: 6 },
      invoiceDate: '2025-11-13',
    });
    const dates = invoices.map(({ invoiceDate }) => invoiceDate).toSorted();
    expect([dates[0], dates.at(-1), dates.filter((day) => day.startsWith('2023')).length]).toEqual([
      '2021-01-01',
      '2025-12-22',
      83,
    ]);
    const counts = await Promise.all([
      find(Track, { genre: 1 }),
      find(Track, { composer: null }),
      find(Album, { artist: 90 }),
      find(Customer, { phone: { contains: '+' } }),
    ]);
    expect(counts.map(({ length }) => length)).toEqual([1297, 977, 21, 58]);
    expect((await find(Artist)).length - new Set((await find(Album)).map(({ artist }) => artist)).size).toBe(
      71,
    );
    expect(
      await Promise.all(
        [null, 2].map(async (reportsTo) => (await find(Employee, { reportsTo })).map(({ id }) => id)),
      ),
    ).toEqual([[1], [3, 4, 5]]);
    expect((await find(Playlist))[0].tracks).toHaveLength(3290);
    expect((await find(Customer)).filter(({ postal }) => postal.postalCode?.startsWith('0'))).toHaveLength(6);
  });
});
