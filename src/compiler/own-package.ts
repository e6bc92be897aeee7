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

/** Where the types of `beanpath` and `zod` are, for a domain file in a folder that has no packages. */
export function ownPackagePaths(): Record<string, string[]> {
  const root = ownRoot();
  const zod = path.dirname(createRequire(import.meta.url).resolve('zod/package.json'));
  return {
    beanpath: [path.join(root, 'dist/index.d.ts'), path.join(root, 'src/index.ts')],
    zod: [path.join(zod, 'index.d.ts')],
    'zod/*': [path.join(zod, '*/index.d.ts')],
  };
}
