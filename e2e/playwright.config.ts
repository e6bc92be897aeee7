import { defineConfig } from '@playwright/test';
import { launchOptions } from '../.ci/browser.mjs';
import { demoUrl, fixturesUrl } from './addresses.ts';

const patience = process.env.CI ? 20_000 : 8000;

const preview = (url: string, config: string) => ({
  command: `vite preview --host 127.0.0.1 --port ${new URL(url).port} --strictPort -c ${config}`,
  url,
  cwd: '..',
});

export default defineConfig({
  outputDir: '../.build/test-results',
  projects: [
    { name: 'quick', testIgnore: '*.slow.spec.ts' },
    { name: 'slow', testMatch: '*.slow.spec.ts' },
  ],
  fullyParallel: true,
  workers: 2,
  forbidOnly: Boolean(process.env.CI),
  timeout: 90_000,
  expect: { timeout: patience },
  reporter: 'list',
  use: { launchOptions: launchOptions(), locale: 'en-US', timezoneId: 'UTC', actionTimeout: patience },
  webServer: [preview(demoUrl, 'vite.config.ts'), preview(fixturesUrl, 'e2e/vite.config.ts')],
});
