import {
  isIdentifier,
  isLiteralTypeNode,
  isNumericLiteral,
  isPrefixUnaryExpression,
  isQualifiedName,
  isStringLiteral,
  type Node,
  SyntaxKind,
} from 'typescript/ast';
import { type Checker, type LiteralType, SymbolFlags, TypeFlags } from 'typescript/sync';
import type { EnumOption } from '../model/facts/facts.ts';
import { symbolBehind } from './literal.ts';

const holdsLiterals = SymbolFlags.TypeAlias | SymbolFlags.Variable | SymbolFlags.Property;

/** The literals that a declaration spells, in order, also through the aliases and constants that it names. */
function spelledLiterals(node: Node, checker: Checker, seen: Set<Node>, found: unknown[]): void {
  if (seen.has(node) || seen.size > 5000 || node.kind === SyntaxKind.Decorator) return;
  seen.add(node);
  if (isStringLiteral(node)) found.push(node.text);
  else if (isNumericLiteral(node)) found.push(Number(node.text));
  else if (isPrefixUnaryExpression(node) && isLiteralTypeNode(node.parent))
    found.push(Number(node.getText()));
  else if (isIdentifier(node) || isQualifiedName(node)) {
    const symbol = symbolBehind(node, checker);
    const declaration = symbol && symbol.flags & holdsLiterals ? symbol.declarations[0] : undefined;
    const resolved = declaration && !declaration.path.includes('/node_modules/') && declaration.resolve();
    if (resolved) spelledLiterals(resolved, checker, seen, found);
  } else {
    const { type } = node as { type?: Node };
    if (type && node.kind !== SyntaxKind.AsExpression) spelledLiterals(type, checker, seen, found);
    node.forEachChild((child) => spelledLiterals(child, checker, seen, found));
  }
}

/** The options of a union. The checker sorts a union's members, so the written order comes from the source. */
export function enumOptions(
  types: readonly LiteralType[],
  declaration: Node | undefined,
  checker: Checker,
): EnumOption[] {
  const options = types.map((type) => {
    const member = type.flags & TypeFlags.EnumLiteral ? type.getSymbol() : undefined;
    return {
      value: type.value as EnumOption['value'],
      name: member?.name,
      index: member?.declarations[0]?.index,
    };
  });
  const spelled: unknown[] = [];
  if (declaration && options.some(({ name }) => !name)) {
    const { type } = declaration as { type?: Node };
    spelledLiterals(type ?? declaration, checker, new Set(), spelled);
  }
  const rank = ({ value, index }: (typeof options)[number]): number =>
    index ?? (spelled.includes(value) ? spelled.indexOf(value) : spelled.length);
  return options
    .toSorted((a, b) => rank(a) - rank(b))
    .map(({ value, name }) => (name ? { value, name } : { value }));
}
