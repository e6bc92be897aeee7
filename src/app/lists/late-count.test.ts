import { Entity } from 'beanpath';
import { sqlStore } from 'beanpath/server';
import { expect, test, vi } from 'vitest';
import { browserStore, startServer } from '../../server/fixtures/test-server.ts';
import { estimatingStore } from '../fixtures/estimating-store.ts';
import { openScreen, startApp } from '../fixtures/headless.ts';
import { make } from '../fixtures/props.ts';

@Entity({ rows: (user) => (user.roles.includes('boss') ? undefined : { isPublic: true }) })
class Reading {
  name = '';
  isPublic = true;
}

@Entity()
class Alarm {
  reading?: Reading;
}

const entities = [Reading, Alarm];
const seed = () =>
  Array.from({ length: 230 }, (_, index) =>
    make(Reading, { name: `${index % 2 ? 'Odd' : 'Even'} ${index}`, isPublic: index < 100 }),
  );

async function open(factor) {
  const estimating = estimatingStore(factor);
  const app = await startApp({ entities, seed, store: estimating.store });
  estimating.counts.close();
  estimating.asked.length = 0;
  const screen = openScreen(app);
  const exactCounts = () => estimating.asked.filter(({ mayEstimate }) => !mayEstimate).length;
  return { ...estimating, app, screen, exactCounts };
}

const shows = (list, state) => vi.waitFor(() => expect(list.state).toMatchObject(state), 20_000);

test('rows come with an estimate, which one count corrects for every page and sort', async () => {
  const { screen, counts, exactCounts } = await open(10);
  const list = await screen.openList('/Reading');
  expect(await list.column('name')).toHaveLength(50);
  expect(list.state).toMatchObject({ total: 2300, isEstimate: true });
  await list.scrollTo(60);
  list.tickAll();
  expect(list.selectedText).toBe('About 2,300 selected');

  counts.open();
  await shows(list, { total: 230, isEstimate: false });
  expect(list.selectedText).toBe('230 selected');
  await list.scrollTo(110);
  list.sort('-name');
  expect(await list.total()).toBe(230);
  expect(exactCounts()).toBe(1);
});

test('a search and a change are counted anew, and a count that is no longer wanted corrects nothing', async () => {
  const { app, screen, counts } = await open(10);
  const list = await screen.openList('/Reading');
  await list.loaded();
  list.search('odd');
  expect(await list.total()).toBe(1150);
  const totals = list.watchTotals();
  counts.open();
  await shows(list, { total: 115, isEstimate: false });
  await app.repository(Reading).save(make(Reading, { name: 'Odd one' }));
  await shows(list, { total: 116, isEstimate: false });
  expect([...totals]).toEqual([115, 116]);
});

test('the last rows tell the total before the count does', async () => {
  const { screen } = await open(10);
  const list = await screen.openList('/Reading');
  expect(await list.scrollTo(210)).toHaveLength(30);
  expect(list.state).toMatchObject({ total: 230, isEstimate: false });
});

test('an estimate that is too low does not cut the list short', async () => {
  const { screen } = await open(0.1);
  const list = await screen.openList('/Reading');
  for (let last = 0; list.state.isEstimate ?? true; last += 50) {
    expect(list.state.total ?? 1).toBeGreaterThan(last);
    await list.scrollTo(last);
  }
  expect(list.state.total).toBe(230);
});

test('a count that fails leaves the estimate, and is an error only past the end', async () => {
  const { screen, counts, faults, exactCounts } = await open(10);
  faults.failsToCount = true;
  counts.open();
  const list = await screen.openList('/Reading');
  await list.loaded();
  await list.scrollTo(60);
  await list.scrollTo(110);
  expect(list.state).toMatchObject({ total: 2300, isEstimate: true, error: undefined });
  expect(exactCounts()).toBe(1);

  expect(await list.scrollTo(2000)).toEqual([]);
  await shows(list, { error: expect.stringContaining('Counting took too long') });
  faults.failsToCount = false;
  list.retry();
  await shows(list, { total: 230, isEstimate: false, error: undefined });
});

test('a combo box does not count, and a repository does', async () => {
  const { app, screen, counts, exactCounts } = await open(10);
  const form = await screen.openNew('Alarm');
  expect(await form.options('reading', 'odd')).toHaveLength(30);
  expect(exactCounts()).toBe(0);
  counts.open();
  expect(await app.repository(Reading).count()).toBe(230);
});

test('a server estimates only for a list, and not for a user whose rows are limited', async () => {
  const store = sqlStore(':memory:');
  const { server, as } = await startServer({ entities, seed, store });
  const { find } = store;
  store.find = async (table, query) => ({
    ...(await find(table, query)),
    ...(query.mayEstimate && { total: 9000, isEstimate: true }),
  });
  const [boss, clerk] = [as('ann', 'boss'), as('bob')];
  const request = { entity: 'Reading', columns: [], mayEstimate: true };
  expect((await boss('POST /list', request)).body).toMatchObject({ total: 9000, isEstimate: true });
  const limited = (await clerk('POST /list', request)).body;
  expect([limited.total, Boolean(limited.isEstimate)]).toEqual([100, false]);
  expect((await boss('GET /records/Reading')).body.total).toBe(230);
  expect((await boss('POST /find', { entity: 'Reading', mayEstimate: true })).status).toBe(400);

  const screen = openScreen(await startApp({ entities, store: browserStore(server, 'ann', 'boss') }));
  const list = await screen.openList('/Reading');
  const totals = list.watchTotals();
  await shows(list, { total: 230, isEstimate: false });
  expect([...totals]).toEqual([9000, 230]);
});
