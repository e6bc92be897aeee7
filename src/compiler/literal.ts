import {
  type Expression,
  isArrayLiteralExpression,
  isAsExpression,
  isIdentifier,
  isNumericLiteral,
  isObjectLiteralExpression,
  isPropertyAssignment,
  isSatisfiesExpression,
  isSpreadElement,
  isStringLiteral,
  isVariableDeclaration,
  type Node,
} from 'typescript/ast';
import { type Checker, type Symbol as TsSymbol, SymbolFlags } from 'typescript/sync';

/** The symbol that a name stands for, through any imports and re-exports. */
export function symbolBehind(node: Node, checker: Checker): TsSymbol | undefined {
  const symbol = checker.getSymbolAtLocation(node);
  return symbol && symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/** What a constant was initialised with, where `node` names one. */
export function initializerBehind(node: Node, checker: Checker): Expression | undefined {
  const declaration = isIdentifier(node)
    ? symbolBehind(node, checker)?.valueDeclaration?.resolve()
    : undefined;
  return declaration && isVariableDeclaration(declaration) ? declaration.initializer : undefined;
}

/** The value of an expression, as far as it can be known without running it. Undefined otherwise. */
export function literalValue(node: Expression, checker: Checker, depth = 0): unknown {
  if (depth > 16) return undefined;
  const inner = (child: Expression): unknown => literalValue(child, checker, depth + 1);
  if (isStringLiteral(node)) return node.text;
  if (isAsExpression(node) || isSatisfiesExpression(node)) return inner(node.expression);
  if (isArrayLiteralExpression(node)) {
    return node.elements.flatMap((item) =>
      isSpreadElement(item) ? (inner(item.expression) ?? []) : [inner(item)],
    );
  }
  if (isObjectLiteralExpression(node)) {
    return Object.fromEntries(
      node.properties.flatMap((property) => {
        if (!isPropertyAssignment(property)) return [];
        const { name } = property;
        return isIdentifier(name) || isStringLiteral(name) || isNumericLiteral(name)
          ? [[name.text, inner(property.initializer)]]
          : [];
      }),
    );
  }
  const type = checker.getTypeAtLocation(node);
  if (type.isLiteralType()) return type.value;
  const initializer = initializerBehind(node, checker);
  return initializer && inner(initializer);
}
