import path from 'node:path';
import { mergeConfig } from 'vite';
import { fromSource } from '../vite.config.ts';

export default mergeConfig(fromSource, {
  root: path.join(import.meta.dirname, 'fixtures'),
  build: { outDir: '../../.build/fixtures', emptyOutDir: true },
});
