import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { writeFiles } from './write-files.ts';

test('a second pull renews what is as it was written, and keeps all else', () => {
  const folder = mkdtempSync(path.join(tmpdir(), 'beanpath-pull-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const read = (name) => readFileSync(path.join(folder, `${name}.ts`), 'utf8');
  const write = (name, text) => writeFileSync(path.join(folder, `${name}.ts`), text);
  const files = (names, text) => names.map((name) => [`${name}.ts`, text]);
  writeFiles(
    folder,
    new Map(files(['same', 'renewed', 'crlf', 'edited', 'both', 'header', 'schema/gone'], 'old\n')),
  );
  write('crlf', read('crlf').replaceAll('\n', '\r\n'));
  write('edited', `${read('edited')}mine\n`);
  write('both', `${read('both')}mine\n`);
  write('header', read('header').replace('\n', ' Mine.\n'));
  write('own', 'mine\n');
  write('unrelated', 'mine\n');
  const kept = ['edited', 'both', 'header', 'own', 'unrelated', 'schema/gone'];
  const before = kept.map(read);

  const second = [
    ...files(['same', 'edited'], 'old\n'),
    ...files(['renewed', 'crlf', 'both', 'header', 'own'], 'new\n'),
  ];
  expect(Object.fromEntries(writeFiles(folder, new Map(second)))).toEqual({
    'same.ts': 'unchanged',
    'edited.ts': 'edited',
    'renewed.ts': 'written',
    'crlf.ts': 'written',
    'both.ts': 'outdated',
    'header.ts': 'outdated',
    'own.ts': 'outdated',
    'schema/gone.ts': 'left over',
  });
  expect(kept.map(read)).toEqual(before);
  expect(read('renewed')).toMatch(/^\/\/ From beanpath pull.*\nnew\n$/);
});
