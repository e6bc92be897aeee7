import { demoUrl } from './addresses.ts';
import {
  at,
  button,
  dialog,
  expect,
  expectAccessible,
  heading,
  input,
  link,
  openDemo,
  save,
  test,
  toast,
} from './browsing.ts';

const openHost = async (page) => {
  await page.goto(`${demoUrl}embedded.html`);
  await expect(link(page, 'Garden')).toBeVisible();
};

test('the demo links to a hostile page, whose CSS stays out while ours stays in', async ({ page }) => {
  await openDemo(page, '/about');
  await link(page, 'a panel within another site').click();
  const label = at(page, 'guests').locator('label');
  const ours = {
    'font-size': '13px',
    'font-style': 'normal',
    'letter-spacing': 'normal',
    'text-transform': 'none',
    color: 'rgb(89, 96, 113)',
    'border-top-width': '0px',
    'font-family': /system-ui/,
  };
  for (const [name, value] of Object.entries(ours)) await expect(label).toHaveCSS(name, value);
  expect(
    await page.evaluate(() => [document.adoptedStyleSheets.length, document.styleSheets.length]),
  ).toEqual([0, 1]);
  await expect(link(page, 'New')).toHaveCSS('background-color', 'rgb(139, 0, 0)');
  await expect(button(page, 'Columns')).toHaveCSS('border-radius', '16px');
  await expectAccessible(page);
});

test("under a strict policy and in the host's form, panels work, tell of it, and leave the page alone", async ({
  page,
}) => {
  await page.addInitScript(() => {
    window.heard = [];
    addEventListener('securitypolicyviolation', (event) => heard.push(event.violatedDirective));
    addEventListener('submit', () => heard.push('submit'), true);
    addEventListener('keydown', (event) => event.key === '/' && heard.push('slash'));
  });
  await openHost(page);
  expect(await page.evaluate(() => [document.activeElement.localName, scrollY])).toEqual(['body', 0]);
  await page.keyboard.press('Control+k');
  await input(page, 'name').pressSequentially('/');
  await page.keyboard.press('Enter');
  await button(page, 'The site adds a guest').click();
  await expect(input(page, 'guests')).toHaveValue('3');

  await input(page, 'board').click();
  const [box, last, clip] = await Promise.all(
    [
      input(page, 'board'),
      page.getByRole('option', { name: 'Full board' }),
      page.locator('.clipping').first(),
    ].map((each) => each.boundingBox()),
  );
  expect(Math.abs(last.x - box.x)).toBeLessThan(16);
  expect(last.y).toBeGreaterThan(clip.y + clip.height);
  await page.getByRole('option', { name: 'Full board' }).click();
  await button(page, 'Confirm').click();
  await expect(dialog(page)).toHaveCSS('border-radius', '10px');
  await dialog(page).getByLabel('Note').fill('late');
  await page.keyboard.press('Enter');
  await expect(toast(page, 'Booked for 3: late')).toHaveCount(1);

  await link(page, 'Tower').click();
  await input(page, 'beds').fill('4');
  await save(page);
  await expect(page.locator('#events li')).toHaveText([
    'change name',
    'change board',
    'action confirm',
    'navigate /Room/2',
    'change beds',
    'save Room',
  ]);
  expect([page.url(), await page.title(), await page.evaluate(() => heard)]).toEqual([
    `${demoUrl}embedded.html`,
    'A site with hostile CSS',
    [],
  ]);
});

test('bad input gets a clear message, and an error stays in its panel', async ({ page }) => {
  await openHost(page);
  const messages = await page.evaluate(() => {
    const { app } = document.querySelector('beanpath-panel');
    return [
      ['#nowhere', { app }],
      [null, { app }],
      ['#booking', { app, entity: 'Rom' }],
      ['#booking', {}],
      ['form', { app }],
    ].map((args) => {
      try {
        return beanpath.mount(...args);
      } catch (error) {
        return error.message;
      }
    });
  });
  expect(messages).toEqual(
    [
      'no element that matches "#nowhere"',
      'not null',
      'Did you mean `Room`',
      'needs an `app` or an `object`',
      'A <form> cannot hold',
    ].map((text) => expect.stringContaining(text)),
  );
  await page.evaluate(() => document.querySelector('beanpath-panel').setAttribute('record-key', '99'));
  await expect(page.locator('#events li')).toHaveText(['error There is no Room “99”']);
  await page.evaluate(() => {
    document.querySelector('beanpath-panel').recordKey = 1;
    beanpath.mount('#booking', {
      object: { a: 1 },
      layouts: {
        Object: () => {
          throw new Error('Broken layout');
        },
      },
    });
  });
  await expect(page.locator('#booking').getByRole('alert')).toContainText('Broken layout');
  await expect(input(page, 'name')).toHaveValue('Garden');
});

test("a panel follows the host's router, beside the host's own React", async ({ page }) => {
  await openDemo(page, '/about');
  await page.addScriptTag({ url: 'beanpath.js' });
  await page.evaluate(() => {
    class Note {
      text = '';
    }
    beanpath.decorate(Note, {}, [beanpath.Entity()]);
    window.router = {
      at: '/Note',
      location: () => router.at,
      navigate: (to) => (router.at = to),
      subscribe: (listener) => ((router.moved = listener), () => {}),
    };
    const host = document
      .querySelector('main p')
      .appendChild(Object.assign(document.createElement('span'), { id: 'panel' }));
    beanpath.mount(host, { app: beanpath.createApp({ entities: [Note] }), router });
  });
  const panel = page.locator('#panel');
  await link(panel, 'New').click();
  await expect(heading(panel)).toHaveText('New Note');
  expect(await page.evaluate(() => router.at)).toBe('/Note?new');
  await page.evaluate(() => ((router.at = '/Note'), router.moved()));
  await expect(heading(panel)).toHaveText('Notes');
  await expect(heading(page).first()).toHaveText('About');
});

test('200 mounts and unmounts leave no listeners, timers or nodes', async ({ page, context }) => {
  await openHost(page);
  const devtools = await context.newCDPSession(page);
  const cycle = (count) =>
    page.evaluate(async (times) => {
      const { app } = document.querySelector('beanpath-panel');
      const timers = new Set();
      const [set, clear] = [setTimeout, clearTimeout];
      window.setTimeout = (run, delay) => {
        const id = set(() => (timers.delete(id), run()), delay);
        return (timers.add(id), id);
      };
      window.clearTimeout = (id) => (timers.delete(id), clear(id));
      for (let round = 0; round < times; round++) {
        const host = document.body.appendChild(document.createElement('div'));
        const panel = beanpath.mount(
          host,
          [{ app }, { app, entity: 'Room', recordKey: 1 }, { object: { count: 1 } }][round % 3],
        );
        while (!host.shadowRoot.querySelector('.bp-row-link, .bp-field'))
          await new Promise((resolve) => set(resolve));
        panel.unmount();
        host.remove();
      }
      await new Promise((resolve) => requestAnimationFrame(() => set(resolve)));
      Object.assign(window, { setTimeout: set, clearTimeout: clear });
      return timers.size;
    }, count);
  const counters = async () => {
    await devtools.send('HeapProfiler.collectGarbage');
    return devtools.send('Memory.getDOMCounters');
  };
  await cycle(6);
  await counters();
  const before = await counters();
  expect(await cycle(201)).toBe(0);
  await expect.poll(async () => (await counters()).nodes).toBeLessThanOrEqual(before.nodes);
  expect((await counters()).jsEventListeners).toBeLessThanOrEqual(before.jsEventListeners);
});
