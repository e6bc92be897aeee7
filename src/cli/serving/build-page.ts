import type { Rolldown } from 'vite';
import { withSource } from '../../compiler/source/open-source.ts';
import { baseConfig, pageConfig, pageEntry, pageHtml } from '../vite-setup.ts';

/** The admin's page and scripts, by their address. */
export type PageFiles = Map<string, string | Uint8Array>;

export async function buildPage(file: string): Promise<PageFiles> {
  const { build, mergeConfig } = await import('vite');
  const own = {
    logLevel: 'silent',
    base: './',
    build: { write: false, rolldownOptions: { input: { admin: pageEntry } } },
  };
  const { output } = (await build(
    mergeConfig(mergeConfig(await baseConfig(file), pageConfig(file, 'serverStore("api")')), own),
  ).catch((error: unknown) => {
    if (/\.[cm]?tsx?$/.test(file)) withSource(file, () => undefined);
    throw error;
  })) as Rolldown.RolldownOutput;
  const files = output.map(
    (each) => [`/${each.fileName}`, each.type === 'chunk' ? each.code : each.source] as const,
  );
  return new Map([...files, ['/', pageHtml(output[0].fileName)]]);
}
