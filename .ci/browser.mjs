import { existsSync } from 'node:fs';
import path from 'node:path';

export function findOnPath(name) {
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  return folders.map((folder) => path.join(folder, name)).find((file) => existsSync(file));
}

/** The Chromium named by CHROMIUM or found on PATH. Without one, Playwright uses its own. */
export function systemBrowser() {
  return (
    process.env.CHROMIUM ?? ['chromium', 'chromium-browser', 'google-chrome'].map(findOnPath).find(Boolean)
  );
}

export const launchOptions = () => ({
  executablePath: systemBrowser(),
  args: ['--disable-background-networking'],
});
