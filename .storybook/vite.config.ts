export { fromSource as default } from '../vite.config.ts';
