import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';

const root = path.join(import.meta.dirname, '..');
const read = (file) => readFileSync(path.join(root, file), 'utf8');
const pages = [
  'README.md',
  ...readdirSync(import.meta.dirname)
    .filter((file) => file.endsWith('.md'))
    .map((file) => `docs/${file}`),
];

/** A block whose first line is `// name.ts` is that file, which the page's other blocks may import. */
function blocksOf(page) {
  return [...read(page).matchAll(/^```(tsx?)\n(?:\/\/ ([\w.-]+\.tsx?)\n)?(.*?)^```/gms)].map(
    ([, extension, name, code], index) => ({
      name: name ?? `block-${index + 1}.${extension}`,
      code,
    }),
  );
}

test('a block that names a file of docs/examples shows that very file', () => {
  const examples = readdirSync(path.join(root, 'docs/examples'), { recursive: true });
  const shown = pages
    .flatMap(blocksOf)
    .flatMap((block) =>
      examples.filter((file) => path.basename(file) === block.name).map((file) => [block.code, file]),
    );
  expect(shown.length).toBeGreaterThan(2);
  for (const [code, file] of shown) expect(code).toBe(read(`docs/examples/${file}`));
});

test('every TypeScript block compiles', () => {
  const folder = path.join(root, '.build/docs');
  rmSync(folder, { recursive: true, force: true });
  for (const page of pages) {
    const into = path.join(folder, path.basename(page, '.md'));
    mkdirSync(into, { recursive: true });
    writeFileSync(path.join(into, 'domain.ts'), read('docs/examples/shop/domain.ts'));
    writeFileSync(path.join(into, 'money.ts'), read('docs/examples/custom/money.ts'));
    for (const { name, code } of blocksOf(page)) writeFileSync(path.join(into, name), code);
  }
  writeFileSync(
    path.join(folder, 'tsconfig.json'),
    JSON.stringify({ extends: '../../tsconfig.json', include: ['.'], exclude: [] }),
  );
  const { stdout, status } = spawnSync(
    process.execPath,
    [path.join(root, 'node_modules/typescript/bin/tsc'), '-p', folder],
    { encoding: 'utf8' },
  );
  expect([stdout, status]).toEqual(['', 0]);
});

test('links between pages lead somewhere', () => {
  for (const page of pages) {
    for (const [, file, anchor] of read(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)) {
      const target = file ? path.join(path.dirname(page), file) : page;
      expect(existsSync(path.join(root, target)), `${page} links to ${file}`).toBe(true);
      if (!anchor) continue;
      const anchors = [...read(target).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
        title
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-'),
      );
      expect(anchors, `${page} links to ${file}#${anchor}`).toContain(anchor);
    }
  }
});

test('the files that the architecture names exist, and no folder holds more than 20', () => {
  const named = [
    ...read('docs/architecture.md').matchAll(/`(?:src\/)?((?!e2e|released)\w[\w-]*\/[\w./-]+\.tsx?)`/g),
  ];
  expect(named.length).toBeGreaterThan(20);
  expect(named.map(([, file]) => file).filter((file) => !existsSync(path.join(root, 'src', file)))).toEqual(
    [],
  );
  const folders = readdirSync(path.join(root, 'src'), { recursive: true })
    .filter((file) => /(?<!\.test|\.stories)\.tsx?$/.test(file))
    .map(path.dirname);
  const isCrowded = (folder) => folders.filter((each) => each === folder).length > 20;
  expect([...new Set(folders)].filter(isCrowded)).toEqual([]);
});
