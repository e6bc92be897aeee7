import { type Expression, type Node, SyntaxKind } from 'typescript/ast';
import { type Signature, type Symbol as TsSymbol, SymbolFlags, type Type, TypeFlags } from 'typescript/sync';
import type { MemberFacts, ParameterFacts } from '../model/facts/facts.ts';
import { literalValue } from './literal.ts';
import { docOf, memberTypesOf, typeArgumentsOf, typeOf } from './questions.ts';
import { decoratorsOf, hasModifier, isClassNode, placeOf } from './syntax.ts';
import type { TypeReader } from './type-reader.ts';

type Declared = Node & { initializer?: Expression; dotDotDotToken?: Node; jsDoc?: readonly Node[] };

const oneLine = (text: string | undefined): string | undefined =>
  text?.replace(/\s+/g, ' ').trim() || undefined;

/** The names of a type's members in the order of their declaration, base types first. */
function declaredOrder(type: Type, order = new Set<string>()): Set<string> {
  const target = type.isTypeReference() ? type.getTarget() : type;
  const bases = target.isIntersectionType()
    ? target.getTypes()
    : target.isClassOrInterface()
      ? target.getBaseTypes()
      : [];
  for (const base of bases ?? []) declaredOrder(base, order);
  const position = (symbol: TsSymbol): number => symbol.declarations[0]?.index ?? 0;
  const own = target.getProperties().filter((symbol) => !order.has(symbol.name));
  for (const symbol of own.toSorted((a, b) => position(a) - position(b))) order.add(symbol.name);
  return order;
}

/** Whether a validator's result, such as `false | string`, leaves no way to say "valid". */
function isNeverValid(result: Type): boolean {
  const types = result.isUnionType() ? result.getTypes() : [result];
  const isFalse = (type: Type): boolean => type.isBooleanLiteralType() && !type.value;
  const isMessage = (type: Type): boolean => type.isStringLiteralType() && type.value !== '';
  // A plain `string` may be empty. Beside `false`, though, it comes from `condition && message`.
  const refuses = (type: Type): boolean =>
    isFalse(type) ||
    isMessage(type) ||
    (Boolean(type.flags & TypeFlags.StringLike) && !type.isLiteralType() && types.some(isFalse));
  return types.every(refuses);
}

function readParameters(
  signature: Signature,
  method: TsSymbol,
  reader: TypeReader,
  hasDoc: boolean,
): ParameterFacts[] {
  const { checker } = reader.source;
  const tags = hasDoc ? method.getJsDocTags(checker).filter((tag) => tag.name === 'param') : [];
  return signature.getParameters().flatMap((symbol, index): ParameterFacts[] => {
    const node: Declared | undefined = symbol.valueDeclaration?.resolve();
    if (node?.dotDotDotToken) return [];
    const name = symbol.name.startsWith('__') ? `options${index || ''}` : symbol.name;
    const type = reader.read(typeOf(reader.source, symbol), node);
    const value = node?.initializer && literalValue(node.initializer, checker);
    const initial =
      typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean'
        ? value
        : undefined;
    if (node?.initializer) type.optional = true;
    const doc = tags
      .find((tag) => tag.text?.startsWith(`${name} `))
      ?.text?.slice(name.length)
      .replace(/^\s*-/, '');
    return [{ name, type, initial, doc: oneLine(doc) }];
  });
}

function promisedBy(type: Type, { source }: TypeReader): Type | undefined {
  const isPromise = type.isTypeReference() && type.getSymbol()?.name === 'Promise';
  return isPromise ? (source.checker.getAwaitedType(type) ?? type) : undefined;
}

/** The `T` of a `Related<T>`. A user's own type of that name has other members. */
function relatedBy(type: Type, { source }: TypeReader): Type | undefined {
  if (!type.isTypeReference() || type.getSymbol()?.name !== 'Related') return undefined;
  const names = type.getProperties().map(({ name }) => name);
  return ['find', 'count', 'aggregate'].every((name) => names.includes(name))
    ? typeArgumentsOf(source, type)[0]
    : undefined;
}

function readMethod(
  symbol: TsSymbol,
  signature: Signature,
  node: Declared,
  reader: TypeReader,
): Omit<MemberFacts, 'name'> {
  const returned = signature.getReturnType();
  const promised = promisedBy(returned, reader);
  const result = promised ?? returned;
  const isVerdict = /^(hide|disable|validate)(\p{Lu}|$)/u.test(symbol.name);
  const parameters = readParameters(signature, symbol, reader, Boolean(node.jsDoc?.length));
  return {
    form: 'method',
    type: isVerdict ? { kind: 'unknown', name: 'verdict' } : reader.read(result, node),
    parameters: parameters.length > 0 ? parameters : undefined,
    async: promised && true,
    neverValid: (isVerdict && symbol.name.startsWith('validate') && isNeverValid(result)) || undefined,
  };
}

/** Saves a round trip to the checker, where a member has no comment and none to inherit. */
const hasNoDoc = (symbol: TsSymbol, node: Declared | undefined): boolean =>
  node !== undefined &&
  !node.jsDoc?.length &&
  symbol.declarations.length === 1 &&
  isClassNode(node.parent) &&
  !node.parent.heritageClauses?.length;

export function readMember(symbol: TsSymbol, type: Type, reader: TypeReader): MemberFacts | undefined {
  const { checker } = reader.source;
  const { name, flags } = symbol;
  const handle = symbol.valueDeclaration ?? symbol.declarations[0];
  if (name.startsWith('#') || name.startsWith('__') || (handle && reader.isBuiltIn(handle))) return undefined;
  const node: Declared | undefined = handle?.resolve();
  const has = (kind: SyntaxKind): boolean => node !== undefined && hasModifier(node, kind);
  const isPrivate =
    has(SyntaxKind.PrivateKeyword) || has(SyntaxKind.ProtectedKeyword) || name.startsWith('_');
  const isAccessor = flags & SymbolFlags.Accessor && !has(SyntaxKind.AccessorKeyword);
  const present =
    flags & SymbolFlags.Optional && type.isUnionType()
      ? type.getTypes().filter((each) => !(each.flags & TypeFlags.Nullable))
      : [];
  const callable = present.length === 1 ? present[0]! : type;
  const mayBeCalled =
    callable.isObjectType() && !isAccessor && (flags & SymbolFlags.Method || !callable.isTypeReference());
  const signature = mayBeCalled ? callable.getCallSignatures()[0] : undefined;
  // Of what is private, only fields matter, which are stored, and decorated methods, which may be hooks.
  if (isPrivate && signature && node && decoratorsOf(node).length > 0) {
    const place = placeOf(reader.root, node);
    return { name, form: 'method', private: true, type: { kind: 'unknown', name: 'unknown' }, place };
  }
  if (isPrivate && (signature || isAccessor)) return undefined;
  if (isAccessor && !(flags & SymbolFlags.GetAccessor)) return undefined;

  const common = {
    name,
    private: isPrivate || undefined,
    doc: isPrivate || hasNoDoc(symbol, node) ? undefined : oneLine(docOf(reader.source, symbol)),
    place: node && placeOf(reader.root, node),
  };
  if (signature && node) {
    // A field of a function type is an action only if the class itself gives it a body.
    return flags & SymbolFlags.Method || node.initializer
      ? { ...common, ...readMethod(symbol, signature, node, reader) }
      : undefined;
  }
  const isReadonly = isAccessor
    ? !(flags & SymbolFlags.SetAccessor)
    : flags & SymbolFlags.Transient && !symbol.valueDeclaration
      ? checker.isReadonlySymbol(symbol)
      : has(SyntaxKind.ReadonlyKeyword);
  const promised = isAccessor ? promisedBy(type, reader) : undefined;
  const related = isAccessor ? undefined : relatedBy(type, reader);
  return {
    ...common,
    form: isAccessor ? 'accessor' : 'field',
    type: related ? { kind: 'unknown', name: 'Related' } : reader.read(promised ?? type, node),
    related: related && reader.read(related, node),
    async: promised && true,
    readonly: isReadonly || undefined,
    unset:
      (!isAccessor && !node?.initializer && node?.kind !== SyntaxKind.ShorthandPropertyAssignment) ||
      undefined,
  };
}

/** The members of an object type, inherited ones first. */
export function readMembers(type: Type, reader: TypeReader): MemberFacts[] {
  const rank = new Map([...declaredOrder(type)].map((name, index) => [name, index]));
  return [...memberTypesOf(reader.source, type)]
    .toSorted(([a], [b]) => (rank.get(a.name) ?? rank.size) - (rank.get(b.name) ?? rank.size))
    .flatMap(([symbol, memberType]) => readMember(symbol, memberType, reader) ?? []);
}
