import { readFileSync } from 'node:fs';
import path from 'node:path';
import { button, expect } from './browsing.ts';
import { checkout, command } from './outside.ts';

export const password = 'long enough words';
export const office = {
  'domain.ts': readFileSync(path.join(checkout, 'src/server/fixtures/office.ts'), 'utf8'),
  'host.ts': "export const authenticate = () => ({ id: 'clerk' });",
};
export const serve = (folder, domain, db, ...flags) =>
  folder.serve([command, 'serve', domain, '--db', db, '--port', '0', ...flags]);

export async function addUser(folder, db, name, more = '') {
  expect(
    await folder.beanpath(`user add ${name}@example.com --name ${name} --db ${db} ${more}`, {
      input: `${password}\n`,
    }),
  ).toMatchObject({ code: 0, stderr: '' });
}

export async function signIn(page, url, name) {
  await page.goto(url);
  await page.getByLabel('Email').fill(`${name}@example.com`);
  await page.getByLabel('Password').fill(password);
  await page.keyboard.press('Enter');
  await expect(button(page, 'Sign out')).toBeVisible();
}
