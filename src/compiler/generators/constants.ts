import { modelOf } from '../../model/elements/reflect.ts';
import { usesIn } from '../source/source-marks.ts';
import { lineageOf } from '../source/source-shapes.ts';
import { classNameOf, type ClassNode } from '../syntax.ts';
import { faultAt, type Generator, isIdentifierName } from './definition.ts';

/** The bean paths of a `@BeanPathRoot()` class or of one of its subclasses. */
export const constants: Generator = (node, input) => {
  const { source, shapes } = input;
  const has = (level: ClassNode, decorator: string): boolean =>
    usesIn(level, source.checker).some(({ name }) => name === decorator);
  if (has(node, 'NoBeanPathRoot') || !lineageOf(node, source).some((level) => has(level, 'BeanPathRoot')))
    return undefined;

  const paths = new Map<string, string>();
  for (const { path } of modelOf(shapes.shapeOf(node)).elements) {
    const constant = path.replaceAll('.', '_');
    if ((paths.get(constant) ?? path) !== path) {
      throw faultAt(
        node,
        input,
        `\`${paths.get(constant)}\` and \`${path}\` would both be named ${constant}. Rename one.`,
      );
    }
    paths.set(constant, path);
  }
  const lines = [...paths].map(
    ([constant, path]) =>
      `  ${isIdentifierName(constant) ? constant : JSON.stringify(constant)}: ${JSON.stringify(path)},\n`,
  );
  const name = `${classNameOf(node)}Paths`;
  return {
    name,
    code: `/** The bean paths of ${classNameOf(node)}. */\nexport const ${name} = {\n${lines.join('')}} as const;\n`,
  };
};
