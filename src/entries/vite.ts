export { beanpath, type PluginOptions } from '../compiler/plugin.ts';
