/** What every frozen store holds, and how it came to. */
import type { App } from 'beanpath';
import { Crate, Exhibit, Light, Loan, Money, Painting, Repair, Room, Size, Treatment } from './domain.ts';

export const entities = [Room, Exhibit, Loan, Crate];

const make = <T extends object>(type: new () => T, values: Partial<T>): T =>
  Object.assign(new type(), values);

const file = (name: string, type: string, ...bytes: number[]): File =>
  new File([new Uint8Array(bytes)], name, { type, lastModified: 1_700_000_000_000 });

/** Each entity's records in the order of their keys, as objects that no store has touched. */
export function records() {
  const hall = make(Room, { code: 'a,b/50%', name: 'Große Halle', light: Light.Bright });
  const cellar = make(Room, { code: 'cellar', name: '', light: Light.Dark, next: hall });
  hall.next = cellar;
  const globe = Object.assign(Exhibit.inVault('B-7'), {
    id: 1,
    name: 'Globe',
    state: 'shown',
    weight: 0.1 + 0.2,
    room: hall,
    inspections: 1,
    fragile: true,
    serial: 9_007_199_254_740_993n,
    arrived: new Date('2024-03-01T04:05:06.789Z'),
    made: '1692-02-29',
    remarks: 'A "quoted", \'odd\' 50% \\ text;\nwith 日本語 and 🌍',
    insured: new Money(123_456_789_012_345_678n),
    size: make(Size, { width: 30.5, height: 48 }),
    treatments: [
      make(Treatment, { note: 'Dusted', room: cellar }),
      make(Repair, { note: 'Glued', hours: 2.5, photo: file('crack.png', 'image/png', 137, 80, 0) }),
    ],
    materials: ['brass', '', 'brass'],
    themes: new Set(['travel', 'science']),
    formerRooms: [cellar, hall],
    scan: file('glöbe.bin', 'application/octet-stream', 0, 255, 7),
    papers: [file('deed.txt', 'text/plain', 104, 105), file('empty.txt', 'text/plain')],
    extra: {
      list: [1, 'two', 3n, new Date(5), cellar],
      map: new Map([['key', 1]]),
      set: new Set([true]),
      url: new URL('https://example.com/globe?a=1'),
      odd: { $type: 'no tag' },
    },
  } satisfies Partial<Exhibit>);
  const harbour = make(Painting, {
    id: 2,
    name: 'Harbour at dusk',
    weight: 12,
    room: hall,
    packed: make(Size, { width: 1e21, height: -1e-7 }),
    medium: 'Oil',
  });
  const sundial = make(Exhibit, { id: 3, name: 'Sundial' });
  const first = make(Loan, { exhibit: harbour, day: '2024-01-02', borrower: 'Town hall' });
  const second = make(Loan, { exhibit: harbour, day: '2025-06-30', borrower: 'School' });
  return {
    Room: [hall, cellar],
    Exhibit: [globe, harbour, sundial],
    Loan: [first, second],
    Crate: [make(Crate, { barcode: -5n }), make(Crate, { barcode: 9_007_199_254_740_993n, loan: second })],
  };
}

/** Leaves `records()` in a store, but for the inspection of the globe, which a user is to do. */
export async function writeRecords(app: App): Promise<void> {
  const { Room: rooms, Exhibit: exhibits, Loan: loans, Crate: crates } = records();
  const [hall, cellar, globe] = [rooms[0]!, rooms[1]!, exhibits[0]!];
  hall.next = undefined;
  for (const room of rooms) await app.repository(Room).save(room);
  await app.repository(Room).save(Object.assign(hall, { next: cellar }));

  const { name, scan, treatments } = globe;
  const earlier = { name: 'Ball', scan: file('old.txt', 'text/plain', 33), treatments: [], inspections: 0 };
  Object.assign(globe, earlier);
  for (const exhibit of exhibits) await app.repository(Exhibit).save(exhibit);
  await app.repository(Exhibit).save(Object.assign(globe, { name, scan, treatments }));

  for (const loan of loans) await app.repository(Loan).save(loan);
  for (const crate of crates) await app.repository(Crate).save(crate);
  const sold = await app.repository(Exhibit).save(make(Exhibit, { id: 4, name: 'Sold vase' }));
  await app.repository(Exhibit).remove(sold);
}

/** Asks what a store answers from its side tables, sort keys and indexes. */
export async function ask(app: App): Promise<Record<string, unknown>> {
  const exhibits = app.repository(Exhibit);
  const ids = async (query: Parameters<typeof exhibits.find>[0]) =>
    (await exhibits.find(query)).map(({ id }) => id);
  return {
    byName: await ids({ sort: '-name' }),
    byRoomLabel: await ids({ search: 'grosse' }),
    inPart: await ids({ filter: { 'size.width': { gt: 30 } } }),
    inList: await ids({ filter: { materials: 'brass' } }),
    inRows: await ids({ filter: { 'treatments.room': 'cellar' } }),
    borrower: (await app.repository(Loan).get([2, '2025-06-30']))?.borrower,
  };
}

export const answers = {
  byName: [3, 2, 1],
  byRoomLabel: [1, 2],
  inPart: [1],
  inList: [1],
  inRows: [1],
  borrower: 'School',
};

/** Inserts, updates and deletes, and tells what came of it. */
export async function goOnWriting(app: App): Promise<Record<string, unknown>> {
  const [exhibits, rooms, crates] = [app.repository(Exhibit), app.repository(Room), app.repository(Crate)];
  const cellar = (await rooms.get('cellar'))!;
  const referrers = await rooms.remove(cellar).catch((error: { referrers: unknown }) => error.referrers);
  const { id } = await exhibits.save(make(Painting, { name: 'New', medium: 'Ink', room: cellar }));
  const globe = (await exhibits.get(1))!;
  globe.treatments.push(make(Treatment, { note: 'Waxed' }));
  await exhibits.save(globe);
  await crates.remove((await crates.get(-5n))!);
  return {
    referrers,
    id,
    medium: ((await exhibits.get(id!)) as Painting).medium,
    treatments: (await exhibits.get(1))!.treatments.map(({ note }) => note),
    crates: await crates.count(),
  };
}

/** The new key is past that of the deleted vase. */
export const written = {
  referrers: { Room: 1, Exhibit: 1 },
  id: 5,
  medium: 'Ink',
  treatments: ['Dusted', 'Glued', 'Waxed'],
  crates: 1,
};
