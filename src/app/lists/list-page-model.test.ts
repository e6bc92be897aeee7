import { serverStore } from 'beanpath';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { browserStore, startServer } from '../../server/fixtures/test-server.ts';
import { openScreen, startApp } from '../fixtures/headless.ts';
import { helpDesk } from '../fixtures/help-desk.ts';

const { entities } = helpDesk;

const inPage = async () => openScreen(await startApp(helpDesk));

async function signedIn(...user) {
  const { server } = await startServer(helpDesk);
  return openScreen(await startApp({ entities, store: browserStore(server, ...user) }));
}

const subjectsAt = async (screen, query) => (await screen.openList(`/Ticket?${query}`)).column('subject');

function setToday(text) {
  vi.useFakeTimers({ toFake: ['Date', 'setInterval', 'clearInterval'] });
  vi.setSystemTime(new Date(text));
}

function keepInBrowser() {
  const kept = new Map();
  vi.stubGlobal('localStorage', {
    getItem: (key) => kept.get(key),
    setItem: (key, value) => kept.set(key, value),
    removeItem: (key) => kept.delete(key),
  });
}

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
  vi.unstubAllEnvs();
});

describe.each([
  ['in the page', inPage],
  ['on a server', () => signedIn('ann', 'boss')],
])('%s', (_, open) => {
  test('a list shows, sorts and filters through references, three deep', async () => {
    const screen = await open();
    const list = await screen.openList('/Ticket?sort=agent.office.land,subject');
    list.showColumns('subject', 'agent.office.land.name', 'agent.office.land.neighbour.name');
    expect(list.headings).toEqual(['Subject', 'Agent › Office › Land › Name']);
    expect(await list.column('agent.office.land.name')).toEqual(['', 'Atlantis', 'Norway', 'Norway']);
    expect(list.behind('agent.office.land.neighbour')).toBeUndefined();
    const { rows } = await list.loaded();
    expect(
      rows.map(({ cells }) => [cells.subject.enabled, cells['agent.office.land.name']?.enabled]),
    ).toEqual(Array(4).fill([true, undefined]));

    await list.filter('agent.office');
    const dialog = await screen.parameters();
    dialog.enter({ not: [await dialog.option('not', 'oslo')] });
    await dialog.submit();
    expect(screen.location).toBe('/Ticket?sort=agent.office.land,subject&agent.office.not=1');
    const reopened = await screen.openList(screen.location);
    expect(await reopened.filterTexts()).toEqual(['All except Oslo']);
    expect(await reopened.column('subject')).toEqual(['Door sticks', 'Screen flickers']);
  });

  test('lists and combo boxes search by words', async () => {
    const screen = await open();
    expect(await subjectsAt(screen, 'q=holt waiting')).toEqual(['Lost password']);
    expect(await subjectsAt(screen, 'q="holt ann"')).toEqual([]);
    expect(await subjectsAt(screen, 'q=a b c d e f g h i j k')).toEqual([]);
    const form = await screen.openNew('Ticket');
    expect(await form.options('agent', "o'neil bob")).toEqual(['Bob O’Neil']);
    expect(await form.options('agent', 'oslo ann')).toEqual(['Ann Holt']);
    expect(await screen.find('holt ann')).toEqual(['Ann Holt']);
  });
});

test('roles, hidden fields and rows hold at every step', async () => {
  const screen = await signedIn('ann');
  const list = await screen.openList(
    '/Ticket?sort=agent.office.budget,subject&agent.office.doorCode.contains=1',
  );
  expect(list.ignored).toEqual(['sort agent.office.budget', 'filter agent.office.doorCode.contains=1']);
  expect(list.behind('agent.office')).toEqual(
    ['Id', 'Name', 'Floor', 'Land'].map((title) => `Agent › Office › ${title}`),
  );
  list.showColumns('subject', 'agent.office.budget', 'agent.office.land.name');
  expect(list.headings).toEqual(['Subject', 'Agent › Office › Land › Name']);
  expect(await list.column('agent.office.land.name')).toEqual(['', 'Norway', 'Norway', '']);
  expect(await subjectsAt(screen, 'agent.office.land.name.contains=atl')).toEqual([]);
});

test('export and print have the columns behind references, but nothing of an unseen record', async () => {
  const screen = await signedIn('ann');
  const list = await screen.openList('/Ticket?sort=subject');
  list.showColumns('agent', 'subject', 'agent.office', 'agent.office.land.id');
  async function exported(values) {
    list.export();
    const dialog = await screen.parameters();
    dialog.enter(values);
    await dialog.submit();
    return screen.downloaded();
  }
  expect(await list.printed()).toEqual([
    ['', 'Door sticks', '', ''],
    ['Ann Holt', 'Lost password', 'Oslo', '1'],
    ['Ann Holt', 'Printer jams', 'Oslo', '1'],
    ['Bob O’Neil', 'Screen flickers', 'Reef', ''],
  ]);
  expect((await exported({ labels: true })).trim().split('\r\n')).toEqual([
    'Id,Agent,Subject,Agent › Office,Agent › Office › Land › Id',
    '4,,Door sticks,,',
    '3,Ann Holt,Lost password,Oslo,1',
    '1,Ann Holt,Printer jams,Oslo,1',
    '2,Bob O’Neil,Screen flickers,Reef,',
  ]);
  expect(JSON.parse(await exported({ format: 'JSON' })).at(-1)).toEqual({
    id: 2,
    agent: 2,
    subject: 'Screen flickers',
    'agent.office': 2,
    'agent.office.land.id': null,
  });
});

describe('declared views and sorts', () => {
  test('the first view is the default, and an address with its own criteria wins', async () => {
    const screen = await signedIn('ann');
    const list = await screen.openList('/Ticket');
    expect(list.tabs).toEqual(['[Open]', 'Mine', 'Recent', 'Unassigned', 'All']);
    expect(await list.column('subject')).toEqual(['Door sticks', 'Lost password', 'Screen flickers']);
    list.search('door');
    expect([screen.location, list.tabs[0]]).toEqual(['/Ticket?q=door&state.not=closed', '[Open]']);
    list.openTab('Mine');
    expect(await list.column('subject')).toEqual(['Lost password', 'Printer jams']);
    list.openTab('Unassigned');
    expect(await list.column('subject')).toEqual(['Door sticks']);
    expect(await subjectsAt(screen, 'q=printer')).toEqual(['Printer jams']);
  });

  test('removing the filter of the first view outlasts a reload', async () => {
    const screen = await inPage();
    (await screen.openList('/Ticket')).removeFilter('state');
    expect(screen.location).toBe('/Ticket?all');
    const reopened = await screen.openList(screen.location);
    expect([await reopened.total(), reopened.tabs.at(-1)]).toEqual([4, '[All]']);
  });

  test('the dialog keeps a test that only a view has set', async () => {
    const screen = await signedIn('ann', 'boss');
    const list = await screen.openList('/Ticket');
    list.openTab('Costly');
    await list.filter('agent.office.budget');
    const dialog = await screen.parameters();
    dialog.enter({ lte: 30 });
    await dialog.submit();
    expect(await list.filterTexts()).toEqual(['> 10, ≤ 30']);
    expect(await list.total()).toBe(2);
  });

  test.each([
    [
      ['ann', 'boss'],
      ['', 'Oslo', 'Reef'],
    ],
    [['ann'], ['', 'Reef', 'Oslo']],
  ])('a combo box has as much of the sort as %j may see', async (user, labels) => {
    const form = await (await signedIn(...user)).openNew('Agent');
    expect(await form.options('office')).toEqual(labels);
  });
});

describe.each(['Pacific/Auckland', 'America/Los_Angeles'])('in %s', (zone) => {
  const open = () => {
    vi.stubEnv('TZ', zone);
    return inPage();
  };

  test('a bound takes in the whole of its minute or day', async () => {
    const screen = await open();
    const first = ['Screen flickers', 'Printer jams'];
    const at = (time) => new Date(`2025-03-01T${time}`).toISOString();
    expect(await subjectsAt(screen, `openedAt.lte=${at('23:59')}`)).toEqual(first);
    expect(await subjectsAt(screen, `openedAt.lte=${at('23:59:29')}`)).toEqual(['Printer jams']);
    expect(await subjectsAt(screen, 'openedAt.in=2025-03-01')).toEqual(first);
    expect(await subjectsAt(screen, 'openedAt.gt=2025-03-01&openedAt.lt=2025-03-09')).toEqual([
      'Lost password',
    ]);

    const list = await screen.openList('/Ticket?all');
    await list.filter('openedAt');
    const dialog = await screen.parameters();
    dialog.enter({ gte: '2025-03-01', lte: '2025-03-01' });
    await dialog.submit();
    expect(screen.location).toBe('/Ticket?openedAt.gte=2025-03-01&openedAt.lte=2025-03-01');
    expect(await list.filterTexts()).toEqual(['≥ Mar 1, 2025, ≤ Mar 1, 2025']);
    expect(await list.column('subject')).toEqual(first);
  });

  test('relative days stay relative in the address, in views and past midnight', async () => {
    keepInBrowser();
    const screen = await open();
    setToday('2025-03-01T23:59:45');
    const list = await screen.openList('/Ticket?all');
    await list.filter('openedAt');
    const dialog = await screen.parameters();
    await dialog.pick('during', 'Today');
    await dialog.submit();
    expect(screen.location).toBe('/Ticket?openedAt.during=today');
    expect(await list.column('subject')).toEqual(['Screen flickers', 'Printer jams']);
    list.saveView();
    const naming = await screen.parameters();
    naming.enter({ name: 'Fresh' });
    await naming.submit();
    expect(list.tabs.at(-1)).toBe('[Fresh]');
    vi.advanceTimersByTime(60_000);
    expect(await list.column('subject')).toEqual(['Lost password']);

    vi.setSystemTime(new Date('2025-03-09T13:00'));
    const later = await screen.openList('/Ticket');
    later.openTab('Fresh');
    expect(await later.column('subject')).toEqual(['Door sticks']);
    vi.setSystemTime(new Date('2025-03-08T13:00'));
    later.openTab('Recent');
    expect(await later.filterTexts()).toEqual(['Last 7 days']);
    expect(await later.column('subject')).toEqual(['Lost password']);
    expect(await subjectsAt(screen, 'openedAt.during=thisMonth&openedAt.gte=2025-03-02')).toEqual([
      'Door sticks',
      'Lost password',
    ]);
  });
});

test('ten typed characters make two requests, and the stale one is cancelled', async () => {
  const { server } = await startServer(helpDesk);
  const searches = [];
  function fetch(url, init) {
    if (init.body?.includes('anyOf')) {
      // The first is never answered.
      if (searches.push(init.signal) === 1)
        return new Promise((_, reject) => init.signal.addEventListener('abort', reject));
    }
    return server.fetch(new Request(url, { ...init, headers: { ...init.headers, 'x-user': 'ann' } }));
  }
  const screen = openScreen(
    await startApp({ entities, store: serverStore('http://localhost/api', { fetch }) }),
  );
  const list = await screen.openList('/Ticket');
  await list.loaded();
  const clock = vi.spyOn(performance, 'now').mockReturnValue(0);
  onTestFinished(() => clock.mockRestore());
  list.search('d');
  await expect.poll(() => searches.length, { timeout: 30_000 }).toBe(1);
  for (let length = 2; length <= 10; length++) list.search('door stick'.slice(0, length));
  expect(await list.column('subject')).toEqual(['Door sticks']);
  expect(searches.map(({ aborted }) => aborted)).toEqual([true, false]);
  expect(screen.toasts).toEqual([]);
});
