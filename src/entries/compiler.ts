export { generate, type GeneratedFile, type GenerateOptions } from '../compiler/generate.ts';
export { SourceError } from '../compiler/project.ts';
export { reflectSource } from '../compiler/reflect-source.ts';
