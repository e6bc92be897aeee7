import path from 'node:path';
import { type Expression, isArrayLiteralExpression, type Node, SyntaxKind } from 'typescript/ast';
import { SymbolFlags, type Symbol as TsSymbol } from 'typescript/sync';
import { initializerBehind, symbolBehind } from '../literal.ts';
import { forwardSlashes } from '../project.ts';
import { classNameOf, exportedClasses, hasModifier, isClassNode } from '../syntax.ts';
import {
  definitionOf,
  faultAt,
  type Generator,
  type GeneratorInput,
  isIdentifierName,
} from './definition.ts';

/** The package specifier through which a target was imported, where it lies outside the project. */
function packageImport(target: Expression, { source }: GeneratorInput): string | undefined {
  let node: Node | undefined = source.checker.getSymbolAtLocation(target)?.declarations[0]?.resolve();
  while (node && node.kind !== SyntaxKind.ImportDeclaration) node = node.parent;
  return (node as { moduleSpecifier?: { text: string } } | undefined)?.moduleSpecifier?.text;
}

/** The statement that imports a target class under a local name. */
function importOf(
  target: Expression,
  input: GeneratorInput,
  taken: Set<string>,
): { local: string; statement: string } {
  const { checker } = input.source;
  const node = symbolBehind(target, checker)?.valueDeclaration?.resolve();
  if (!node || !isClassNode(node))
    throw faultAt(target, input, `The target ${target.getText()} is not a class.`);
  const file = node.getSourceFile();
  const [exported] = exportedClasses(file, checker).find(([, other]) => other.pos === node.pos) ?? [];
  if (!exported)
    throw faultAt(node, input, `${classNameOf(node)} is the target of a facade, so it must be exported.`);

  let local = classNameOf(node);
  while (taken.has(local)) local += '_';
  taken.add(local);
  // A `.js` ending finds the TypeScript file under every module resolution.
  const relative = forwardSlashes(path.relative(input.folder, file.fileName)).replace(
    /(\.d)?\.([cm]?)tsx?$/,
    '.$2js',
  );
  const fromPackage = file.fileName.includes('/node_modules/') ? packageImport(target, input) : undefined;
  const specifier = fromPackage ?? (relative.startsWith('../') ? relative : `./${relative}`);
  return {
    local,
    statement: `import { ${exported === local ? local : `${exported} as ${local}`} } from ${JSON.stringify(specifier)};\n`,
  };
}

function isPublicMethod(symbol: TsSymbol): boolean {
  const node = symbol.flags & SymbolFlags.Method ? symbol.valueDeclaration?.resolve() : undefined;
  return (
    node !== undefined &&
    isIdentifierName(symbol.name) &&
    !hasModifier(node, SyntaxKind.PrivateKeyword) &&
    !hasModifier(node, SyntaxKind.ProtectedKeyword)
  );
}

/** Typing a forward with `typeof` keeps the overloads and generics exactly, and needs no import of the types in them. */
function forward(symbol: TsSymbol, target: string): string {
  const [doc] = symbol.declarations.flatMap(
    (handle) => (handle.resolve() as { jsDoc?: readonly Node[] } | undefined)?.jsDoc?.slice(-1) ?? [],
  );
  const comment = doc
    ? `  ${doc
        .getSourceFile()
        .text.slice(doc.pos, doc.end)
        .trim()
        .replace(/^.*?(?=\/\*\*)/s, '')
        .replace(/\r?\n\s*/g, '\n   ')}\n`
    : '';
  const method = `${target}.${symbol.name}`;
  return `${comment}  static readonly ${symbol.name} = ((...args: unknown[]) => Reflect.apply(${method}, ${target}, args)) as typeof ${method};\n`;
}

/** One class that forwards the public static methods of several. The first target wins a clash. */
export const facade: Generator = (node, input) => {
  const definition = definitionOf(node, 'StaticFacadeDefinition', input);
  if (!definition) return undefined;
  const { checker } = input.source;
  const { name, options } = definition;
  const given = options.get('targets');
  const targets = given && (initializerBehind(given, checker) ?? given);
  if (!targets || !isArrayLiteralExpression(targets))
    throw faultAt(node, input, '@StaticFacadeDefinition needs `targets`, written as a list of classes.');

  const taken = new Set([name]);
  const imports: string[] = [];
  const forwards = new Map<string, string>();
  for (const target of targets.elements) {
    const { local, statement } = importOf(target, input, taken);
    const methods = checker
      .getTypeAtLocation(target)
      .getProperties()
      .filter((symbol) => isPublicMethod(symbol) && !forwards.has(symbol.name));
    if (methods.length > 0) imports.push(statement);
    for (const method of methods) forwards.set(method.name, forward(method, local));
  }
  return {
    name,
    code: `${imports.join('')}\nexport class ${name} {\n${[...forwards.values()].join('\n')}}\n`,
  };
};
