import { describe, expect, test } from 'vitest';
import { bookingLists } from '../fixtures/booking-lists.ts';
import { canTotal, chooseTotal, chosenTotals } from './chosen-totals.ts';
import { askTotals } from './totals.ts';

async function footerOf(page, totals, by?, group = '') {
  if (totals) page.setLayout({ paths: Object.keys(totals), totals });
  const question = { entity: page.entity, query: page.records.query, by };
  const texts = (await askTotals(page.screen, question, chosenTotals(page)))(group);
  return Object.fromEntries(
    Object.entries(texts).map(([path, { text, failure }]) => [path, failure ?? text]),
  );
}

describe.each(bookingLists)('%s', (where, open) => {
  test('the declared total stands until the user picks another, or none', async () => {
    const page = await open('/Booking');
    expect(await footerOf(page)).toEqual({ price: '€1,005.30' });
    chooseTotal(page, 'price', 'max');
    chooseTotal(page, 'guests', 'average');
    expect(await footerOf(page)).toEqual({ guests: '15.25', price: '€1,000.00' });
    chooseTotal(page, 'price', 'none');
    expect(await footerOf(page)).toEqual({ guests: '15.25' });
  });

  test('totals are exact, and of the matching records', async () => {
    const page = await open('/Booking?state.in=confirmed');
    expect(await footerOf(page, { price: 'sum', points: 'sum', chairs: 'min' })).toEqual({
      price: '€0.30',
      points: '18,014,398,509,481,986',
      chairs: '24',
    });
    expect(await footerOf(page, { guests: 'sum' }, 'isPaid', 'true')).toEqual({ guests: '40' });
    page.change({ search: 'choir' });
    expect(await footerOf(page)).toEqual({ guests: '12' });
  });

  test('a key, a text and what a rule may hide have no total', async () => {
    const page = await open('/Booking');
    const offered = page.available.filter((column) => canTotal(page, column)).map(({ path }) => path);
    expect(offered.toSorted()).toEqual(['chairs', 'guests', 'points', 'price']);
    expect(await footerOf(page, { id: 'sum', name: 'sum', discount: 'sum', guests: 'median' })).toEqual({});
  });

  test('a rollup has totals where the store is in the page', async () => {
    const page = await open('/Room');
    const totals = [
      await footerOf(page, { bookingCount: 'sum', takings: 'sum' }),
      await footerOf(page, { bookingCount: 'average', takings: 'max' }),
    ];
    expect(totals).toEqual(
      where === 'on a server'
        ? [{}, {}]
        : [
            { bookingCount: '3', takings: '€1,000.30' },
            { bookingCount: '1', takings: '€1,000.10' },
          ],
    );
  });
});
