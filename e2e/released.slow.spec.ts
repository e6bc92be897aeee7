import { copyFileSync } from 'node:fs';
import path from 'node:path';
import { signIn } from '../released/freezing/browser.mjs';
import { releases } from '../released/releases.ts';
import { test } from './browsing.ts';
import { command } from './outside.ts';
import { expectViewsAndDrafts, prepare } from './remembered.ts';

for (const { version, folder: releaseFolder, file, json } of releases) {
  test(`the account of ${version} signs in to a server, and finds its views and drafts`, async ({
    page,
    folder,
  }) => {
    const { account } = await import(path.join(releaseFolder, 'program/requests.ts'));
    const domain = path.join(releaseFolder, 'program/domain.ts');
    copyFileSync(file('store.sqlite'), path.join(folder.path, 'beanpath.sqlite'));
    const { url } = await folder.serve([command, 'serve', domain, '--port', '0']);
    await prepare(page, url, json('local-storage.json').server);
    await signIn(page, url, account);
    await expectViewsAndDrafts(page, url);
  });
}
