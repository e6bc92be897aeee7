import type { Expression } from 'typescript/ast';
import { literalValue, propertiesOf } from '../literal.ts';
import { type OpenFile, SourceError } from '../project.ts';
import { usesIn } from '../source/source-marks.ts';
import type { SourceShapes } from '../source/source-shapes.ts';
import { type ClassNode, placeOf } from '../syntax.ts';

export interface GeneratorInput {
  source: OpenFile;
  root: string;
  shapes: SourceShapes;
  /** The folder that the module will be written to. */
  folder: string;
}

/** A module that exports just `name`. */
export interface GeneratedModule {
  name: string;
  code: string;
}

/** Gives the module that a class asks for, if it asks for one. */
export type Generator = (node: ClassNode, input: GeneratorInput) => GeneratedModule | undefined;

export const faultAt = (
  node: Parameters<typeof placeOf>[1],
  { root }: GeneratorInput,
  message: string,
): SourceError => new SourceError(`${placeOf(root, node)}: ${message}`);

export const isIdentifierName = (name: string): boolean =>
  /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(name);

/** The options of a class's own decorator, which must hold a `name`. */
export function definitionOf(
  node: ClassNode,
  decorator: string,
  input: GeneratorInput,
): { name: string; options: Map<string, Expression> } | undefined {
  const { checker } = input.source;
  const use = usesIn(node, checker).find(({ name, member }) => name === decorator && !member);
  if (!use) return undefined;
  const options = propertiesOf(use.args[0], checker);
  const name = options.has('name') ? literalValue(options.get('name')!, checker) : undefined;
  if (typeof name === 'string' && isIdentifierName(name)) return { name, options };
  throw faultAt(
    node,
    input,
    `@${decorator} needs a \`name\` that is a constant text and a valid identifier.`,
  );
}
