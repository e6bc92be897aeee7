import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

/** The folder of this package, whether it runs from its source or from its build. */
export function ownRoot(): string {
  let folder = path.dirname(fileURLToPath(import.meta.url));
  while (!existsSync(path.join(folder, 'package.json'))) folder = path.dirname(folder);
  return folder;
}

/** The folder of a package, as a file would find it. */
export function packageFolder(name: string, from: string = import.meta.url): string | undefined {
  try {
    return path.dirname(createRequire(from).resolve(`${name}/package.json`));
  } catch {
    return undefined;
  }
}

/** Where the types of `beanpath` and `zod` are, for a file in a folder that lacks those packages. */
export function ownPackagePaths(file: string): Record<string, string[]> {
  const [root, zod] = [ownRoot(), packageFolder('zod')!];
  return {
    beanpath: [path.join(root, 'dist/index.d.ts'), path.join(root, 'src/index.ts')],
    'beanpath/decimal': [
      path.join(root, 'dist/entries/decimal.d.ts'),
      path.join(root, 'src/entries/decimal.ts'),
    ],
    ...(!packageFolder('zod', file) && {
      zod: [path.join(zod, 'index.d.ts')],
      'zod/*': [path.join(zod, '*/index.d.ts')],
    }),
  };
}
