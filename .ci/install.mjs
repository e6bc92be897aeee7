// Installs what is missing: the packages of the present folder, with --browser a Chromium, and with --sqlite its driver.
import { execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { findOnPath, systemBrowser } from './browser.mjs';

const run = (command) => execSync(command, { stdio: 'inherit' });

const stamp = 'node_modules/.installed';
const wanted = createHash('sha256')
  .update(readFileSync('package-lock.json'))
  .update(process.versions.modules)
  .digest('hex');
if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== wanted) {
  run('npm ci --include=dev --no-audit --no-fund');
  writeFileSync(stamp, wanted);
}

// Compiling this can take a minute, so `allowScripts` in package.json keeps npm from doing it on every install.
const sqlite = 'node_modules/better-sqlite3';
if (process.argv.includes('--sqlite') && !existsSync(`${sqlite}/build/Release/better_sqlite3.node`))
  run(`npm run install --silent --prefix ${sqlite}`);

if (process.argv.includes('--browser') && !systemBrowser()) {
  const isDebianRoot =
    process.getuid?.() === 0 &&
    findOnPath('apt-get') &&
    /^ID=debian$/m.test(readFileSync('/etc/os-release', 'utf8'));
  run(
    isDebianRoot
      ? 'apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq chromium-headless-shell fonts-liberation'
      : 'npx playwright install --only-shell chromium',
  );
}
