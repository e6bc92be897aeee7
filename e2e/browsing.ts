import { readFileSync } from 'node:fs';
import AxeBuilder from '@axe-core/playwright';
import { test as base, expect } from '@playwright/test';
import { demoUrl, fixturesUrl } from './addresses.ts';
import { Folder } from './outside.ts';

export { expect };

/** Every test fails on an uncaught error in its page. */
export const test = base.extend({
  // oxlint-disable-next-line no-empty-pattern -- Playwright reads the pattern
  folder: async ({}, provide) => {
    const folder = new Folder();
    await provide(folder);
    await folder.remove();
  },
  page: async ({ page }, provide) => {
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.stack));
    // React reports an error that a boundary has caught only to the console.
    page.on(
      'console',
      (message) =>
        /^(Type|Reference)Error|Minified React/.test(message.text()) && errors.push(message.text()),
    );
    await provide(page);
    expect(errors).toEqual([]);
  },
});

/** Opens a module of fixtures/cases. Its exports become `window.fixture`. */
export async function openCase(page, name, route = '') {
  await page.goto(`${fixturesUrl}?${name}#${route}`);
  await page.waitForFunction(() => window.fixture);
}

export async function openDemo(page, route = '/Track') {
  await page.goto(`${demoUrl}#${route}`);
  await expect(heading(page)).toBeVisible({ timeout: 30_000 });
}

export const heading = (page) => page.getByRole('heading', { level: 1 });
export const at = (scope, path) => scope.locator(`[data-path="${path}"]`);
export const input = (scope, path) => at(scope, path).locator('input, textarea').first();
/** The text of a field that cannot be changed. */
export const shown = (scope, path) => at(scope, path).locator('output').first();
export const button = (scope, name) => scope.getByRole('button', { name, exact: true });
export const link = (scope, name) => scope.getByRole('link', { name, exact: true });
export const cells = (scope, path) => scope.locator(`td[data-path="${path}"]`);
export const dialog = (page) => page.getByRole('dialog').last();
export const toast = (page, text) => page.locator('.bp-toast').filter({ hasText: text });

export async function pick(page, box, text, option = text) {
  await box.fill(text);
  await page.getByRole('option', { name: option }).first().click();
}

export async function save(page) {
  await button(page, 'Save').click();
  await expect(page.getByText('Unsaved changes', { exact: true })).toBeHidden();
  await expect(toast(page, 'Saved')).toBeVisible();
  await expect(button(page, 'Save')).toBeEnabled();
}

export async function choose(page, menu, item) {
  await button(page, menu).click();
  await button(page.getByRole('group', { name: menu, exact: true }), item).click();
}

export async function expectAccessible(page) {
  const tags = ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa', 'wcag22aa', 'best-practice'];
  const { violations } = await new AxeBuilder({ page }).withTags(tags).setLegacyMode().analyze();
  expect(
    violations.map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 120)} ${nodes[0].failureSummary}`),
  ).toEqual([]);
}

export async function upload(page, open, name, content) {
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), open()]);
  await chooser.setFiles({ name, mimeType: 'text/plain', buffer: Buffer.from(content) });
}

export async function downloaded(page, start) {
  const [download] = await Promise.all([page.waitForEvent('download'), start()]);
  return readFileSync(await download.path());
}

export async function importFile(page, content) {
  await choose(page, 'File', 'Import');
  await upload(page, () => button(page, 'Choose a file').click(), 'rows.csv', content);
}

export async function remove(page) {
  await button(page, 'Delete').click();
  await button(dialog(page), 'Delete').click();
}

export const scrollToEnd = (scope) =>
  scope.locator('.bp-scroller').evaluate((element) => element.scrollTo(0, element.scrollHeight));

export async function createOrder(page) {
  await link(page, 'Products').click();
  await link(page, 'New').click();
  await page.getByLabel('Code').fill('tea');
  await page.getByLabel('Name').fill('Green tea');
  await page.getByLabel('Price').fill('4.50');
  await save(page);
  await link(page, 'Orders').click();
  await link(page, 'New').click();
  await button(page, 'Add row').click();
  await pick(page, input(page, 'lines.product'), 'green');
  await input(page, 'lines.quantity').fill('3');
  await expect(at(page, 'total')).toContainText('13.5');
  await button(page, 'Ship').click();
  await pick(page, input(dialog(page), 'ship.carrier'), 'cour');
  await button(dialog(page), 'Ship').click();
  await expect(toast(page, 'Shipped by courier')).toBeVisible();
  await expect(heading(page)).toHaveText('Order 1');
  await expect(button(page, 'Ship')).toBeHidden();
  await expect(shown(page, 'lines.quantity')).toHaveAccessibleDescription('Already shipped');
}
