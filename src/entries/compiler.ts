export { generate, type GeneratedFile, type GenerateOptions } from '../compiler/generators/generate.ts';
export { SourceError } from '../compiler/project.ts';
export { reflectSource } from '../compiler/source/reflect-source.ts';
