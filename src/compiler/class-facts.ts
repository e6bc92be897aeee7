import { isPrivateIdentifier, isPropertyDeclaration, SyntaxKind } from 'typescript/ast';
import { SymbolFlags, type Type } from 'typescript/sync';
import type { ClassFacts, MemberFacts } from '../model/facts/facts.ts';
import { readMember, readMembers } from './member-reader.ts';
import type { OpenFile } from './project.ts';
import { classOf, typeOf } from './questions.ts';
import { iconOf } from './source/icons.ts';
import { classNameOf, type ClassNode, hasModifier, placeOf } from './syntax.ts';
import { classId, TypeReader } from './type-reader.ts';

export interface ReadClass {
  facts: ClassFacts;
  /** The type of its instances. */
  type: Type;
  reader: TypeReader;
}

function readStatics(constructorType: Type, reader: TypeReader): MemberFacts[] {
  return constructorType
    .getProperties()
    .filter((symbol) => symbol.flags & SymbolFlags.Method)
    .flatMap((symbol) => readMember(symbol, typeOf(reader.source, symbol), reader) ?? [])
    .map((member) => ({ ...member, static: true }));
}

function needsArguments(constructorType: Type, { checker }: OpenFile): boolean {
  const signatures = constructorType.getConstructSignatures();
  return (
    signatures.length > 0 &&
    signatures.every((signature) => {
      const first = signature.getParameters()[0]?.valueDeclaration?.resolve();
      return (
        first?.kind === SyntaxKind.Parameter &&
        !signature.hasRestParameter &&
        !checker.isOptionalParameter(first as never)
      );
    })
  );
}

/** Asks the type checker for everything that the model needs to know of a class. */
export function readClass(node: ClassNode, source: OpenFile, root: string): ReadClass {
  const { symbol, type } = classOf(source, node);
  // Each question is a round trip to the compiler's process, so those that the syntax answers are not asked.
  const hasClassSide =
    node.heritageClauses?.length ||
    node.members.some(
      (member) => member.kind === SyntaxKind.Constructor || hasModifier(member, SyntaxKind.StaticKeyword),
    ) ||
    symbol.declarations.length > 1;
  const constructorType = hasClassSide ? typeOf(source, symbol) : undefined;
  const reader = new TypeReader(source, root);
  const secrets = node.members.flatMap((member) =>
    isPropertyDeclaration(member) &&
    isPrivateIdentifier(member.name) &&
    !hasModifier(member, SyntaxKind.StaticKeyword)
      ? [member.name.text]
      : [],
  );
  const facts: ClassFacts = {
    id: classId(root, node),
    name: classNameOf(node),
    members: [...readMembers(type, reader), ...(constructorType ? readStatics(constructorType, reader) : [])],
    shapes: reader.shapes,
    abstract: hasModifier(node, SyntaxKind.AbstractKeyword) || undefined,
    needsArguments: (constructorType && needsArguments(constructorType, source)) || undefined,
    secrets: secrets.length > 0 ? secrets : undefined,
    icon: iconOf(node),
    place: placeOf(root, node),
  };
  return { facts, type, reader };
}
