import {
  type Expression,
  isArrayLiteralExpression,
  isAsExpression,
  isIdentifier,
  isNumericLiteral,
  isObjectLiteralExpression,
  isPropertyAssignment,
  isSatisfiesExpression,
  isShorthandPropertyAssignment,
  isSpreadAssignment,
  isSpreadElement,
  isStringLiteral,
  isVariableDeclaration,
  type Node,
} from 'typescript/ast';
import { type Checker, type Symbol as TsSymbol, SymbolFlags } from 'typescript/sync';

/** The symbol that a name stands for, through any imports and re-exports. */
export function symbolBehind(node: Node, checker: Checker): TsSymbol | undefined {
  const symbol = isShorthandPropertyAssignment(node.parent)
    ? checker.getShorthandAssignmentValueSymbol(node.parent)
    : checker.getSymbolAtLocation(node);
  return symbol && symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/** What a constant was initialised with, where `node` names one. */
export function initializerBehind(node: Node, checker: Checker): Expression | undefined {
  const declaration = isIdentifier(node)
    ? symbolBehind(node, checker)?.valueDeclaration?.resolve()
    : undefined;
  return declaration && isVariableDeclaration(declaration) ? declaration.initializer : undefined;
}

/** The properties of an object literal, or of the one that a constant holds. */
export function propertiesOf(
  node: Expression | undefined,
  checker: Checker,
  depth = 0,
): Map<string, Expression> {
  if (!node || depth > 16) return new Map();
  if (isAsExpression(node) || isSatisfiesExpression(node))
    return propertiesOf(node.expression, checker, depth + 1);
  if (!isObjectLiteralExpression(node))
    return propertiesOf(initializerBehind(node, checker), checker, depth + 1);
  return new Map(
    node.properties.flatMap((property): [string, Expression][] => {
      if (isSpreadAssignment(property)) return [...propertiesOf(property.expression, checker, depth + 1)];
      if (isShorthandPropertyAssignment(property) && isIdentifier(property.name))
        return [[property.name.text, property.name]];
      if (!isPropertyAssignment(property)) return [];
      const { name, initializer } = property;
      return isIdentifier(name) || isStringLiteral(name) || isNumericLiteral(name)
        ? [[name.text, initializer]]
        : [];
    }),
  );
}

export function literalValues(nodes: readonly Expression[], checker: Checker, depth = 0): unknown[] {
  return nodes.flatMap((item) =>
    isSpreadElement(item)
      ? (literalValue(item.expression, checker, depth) ?? [])
      : [literalValue(item, checker, depth)],
  );
}

/** The value of an expression, as far as it can be known without running it. Undefined otherwise. */
export function literalValue(node: Expression, checker: Checker, depth = 0): unknown {
  if (depth > 16) return undefined;
  const inner = (child: Expression): unknown => literalValue(child, checker, depth + 1);
  if (isStringLiteral(node)) return node.text;
  if (isNumericLiteral(node)) return Number(node.text);
  if (isAsExpression(node) || isSatisfiesExpression(node)) return inner(node.expression);
  if (isArrayLiteralExpression(node)) return literalValues(node.elements, checker, depth + 1);
  if (isObjectLiteralExpression(node)) {
    return Object.fromEntries([...propertiesOf(node, checker)].map(([name, value]) => [name, inner(value)]));
  }
  const type = checker.getTypeAtLocation(node);
  if (type.isLiteralType()) return type.value;
  const initializer = initializerBehind(node, checker);
  return initializer && inner(initializer);
}
