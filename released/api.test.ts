import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { claimsOf } from './api-claims.ts';
import { checkout, releases } from './releases.ts';

test.each(releases)(
  'no name or option of $version is gone or narrower, and its program still compiles',
  async ({ version, folder, text }) => {
    const claims = claimsOf(text('api.txt'), await import(`./${version}/api-notes.ts`));
    const work = path.join(checkout, '.build/released', version);
    // Without `paths`, `beanpath` means the built declarations, by way of the package's own exports.
    const config = {
      extends: path.join(checkout, 'tsconfig.json'),
      compilerOptions: { paths: {}, verbatimModuleSyntax: false },
      include: ['claims.ts', path.join(folder, 'program')],
      exclude: [],
    };
    mkdirSync(work, { recursive: true });
    writeFileSync(path.join(work, 'tsconfig.json'), JSON.stringify(config));
    writeFileSync(path.join(work, 'claims.ts'), claims.map(({ code }) => code).join('\n'));

    const compiler = path.join(checkout, 'node_modules/typescript/bin/tsc');
    const { stdout, status } = spawnSync(process.execPath, [compiler], { cwd: work, encoding: 'utf8' });
    const faultByLine = claims.flatMap(({ code, fault }) => code.split('\n').map(() => fault));
    const faults = stdout.replace(/^claims\.ts\((\d+),\d+\)/gm, (_, line) => faultByLine[line - 1]);
    expect(faults).toBe('');
    expect(status).toBe(0);
  },
);
