import { collect, type Finding, type WarningId } from '../finding.ts';

const readExports = { seed: 'function', home: 'function', title: 'string', translations: 'object' };

const nearMisses = new Map([
  ['seeds', 'seed'],
  ['homePage', 'home'],
  ['translation', 'translations'],
]);

const optionsInCode = ['entities', 'modules', 'config', 'store', 'locale'];

/** Why an export of a domain file has no effect, although its name promises one. */
function fixForExport(name: string, value: unknown): string | undefined {
  const expected = Object.entries(readExports).find(([known]) => known === name)?.[1];
  if (expected) return typeof value === expected ? undefined : `It is ignored, since it is no ${expected}.`;
  if (['pages', 'widgets', 'layouts'].includes(name))
    return 'The commands do not read it. Give it to <Admin> or mount() in a page of your own.';
  if (name === 'authenticate')
    return 'A domain file goes to the browser. Export it from the file of --module.';
  if (optionsInCode.includes(name))
    return 'The commands do not read it. Export each entity or a default module, or give it to createApp.';
  if (
    name === 'default' &&
    typeof value !== 'function' &&
    (value as { kind?: string } | null)?.kind !== 'module'
  )
    return 'It is no module. Make it with defineModule, or export each entity by itself.';
  const meant = nearMisses.get(name);
  return meant && `The commands do not read it. Did you mean \`${meant}\`?`;
}

export function checkExports(exports: Readonly<Record<string, unknown>>): Finding[] {
  return collect<WarningId>('warning', (on) => {
    for (const [name, value] of Object.entries(exports)) {
      const fix = fixForExport(name, value);
      if (fix) on({ name: `export ${name}` })('ignored-export', undefined, fix);
    }
  });
}
