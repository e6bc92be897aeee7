import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { Moves } from '../arranged/move.ts';
import { bookingLists } from '../fixtures/booking-lists.ts';
import { Booking, bookings, Room } from '../fixtures/bookings.ts';
import { openScreen, startApp } from '../fixtures/headless.ts';
import { rowAt } from '../lists/row-pager.ts';
import { GroupedRows } from './grouped-rows.ts';
import { listToPrint } from './list-to-print.ts';

afterEach(() => vi.unstubAllEnvs());

function grouped(page) {
  const rows = new GroupedRows(page, page.state.getState().view.arrangement.column);
  rows.open(page.records.query);
  onTestFinished(() => rows.close());
  return rows;
}

function expectLines(rows, lines, start = 0) {
  rows.show(start, start + lines.length);
  return vi.waitFor(() => {
    const state = rows.state.getState();
    const textAt = (line) => {
      const group = state.headings.get(line);
      return group ? `${group.label}: ${group.count}` : rowAt(state, line)?.label;
    };
    expect(lines.map((_, index) => textAt(start + index))).toEqual(lines);
    expect(state.total).toBe(start + lines.length);
  }, 20_000);
}

describe.each(bookingLists)('%s', (_, open) => {
  test.each([
    ['group=state', 'Requested: 1, Exam, Confirmed: 2, Banquet, Choir, Cancelled: 1, Dance'],
    ['group=isPaid&sort=guests', 'No: 3, Exam, Dance, Choir, Yes: 1, Banquet'],
    ['group=room&sort=-room,-name', 'Hall: 2, Dance, Banquet, Attic: 1, Choir, Empty: 1, Exam'],
    ['group=day&day.gte=2025-03-04', 'March 2025: 1, Choir, December 2025: 1, Dance'],
    ['group=startsAt', 'March 2025: 1, Banquet, April 2025: 1, Choir, Empty: 2, Dance, Exam'],
    ['group=doorsOpen&state.in=confirmed', 'March 2025: 1, Banquet, April 2025: 1, Choir'],
  ])('%s', async (params, lines) => {
    vi.stubEnv('TZ', 'Europe/Oslo');
    await expectLines(grouped(await open(`/Booking?${params}`)), lines.split(', '));
  });

  test('paper has the groups and totals too', async () => {
    const page = await open('/Booking?group=room&state.in=confirmed');
    page.setLayout({ paths: ['name', 'price'] });
    expect(await listToPrint(page)).toEqual({
      sections: [
        { heading: 'Attic · 1 record', rows: [['Choir', '€0.20']], totals: ['', 'Sum €0.20'] },
        { heading: 'Hall · 1 record', rows: [['Banquet', '€0.10']], totals: ['', 'Sum €0.10'] },
      ],
      totals: ['', 'Sum €0.30'],
    });
  });

  test('groups fold, load only what is on screen, and follow a change', async () => {
    const page = await open('/Booking?group=state', 300);
    const rows = grouped(page);
    await expectLines(rows, ['Guest 0299', 'Confirmed: 2', 'Banquet', 'Choir', 'Cancelled: 1', 'Dance'], 301);
    expect(rowAt(rows.state.getState(), 1)).toBeUndefined();
    rows.fold(true);
    rows.fold(false, 'cancelled');
    await expectLines(rows, ['Requested: 301', 'Confirmed: 2', 'Cancelled: 1', 'Dance']);
    const moves = new Moves(page, page.state.getState().view.arrangement.column, async () => {});
    await moves.move(rowAt(rows.state.getState(), 3), { group: '', title: '', value: () => 'confirmed' });
    await expectLines(rows, ['Requested: 301', 'Confirmed: 3']);
  });
});

test('too many groups are refused in words', async () => {
  function seed() {
    const rooms = Array.from({ length: 1001 }, () => new Room());
    return [...rooms, ...rooms.map((room) => Object.assign(new Booking(), { room }))];
  }
  const list = await openScreen(await startApp({ ...bookings, seed })).openList('/Booking?group=room');
  const rows = grouped(list.model);
  await vi.waitFor(() => expect(rows.state.getState().error).toContain('more than 1,000 groups'), 20_000);
});
