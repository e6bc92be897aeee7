// Each question to the checker is a round trip to the compiler's process, which costs more than its answer.
// So the common ones are asked ahead for many files at once, and their answers kept.
import type { Node } from 'typescript/ast';
import {
  all,
  type APIRequestGenerator,
  type Checker,
  type Symbol as TsSymbol,
  SymbolFlags,
  type Type,
  type TypeReference,
} from 'typescript/sync';
import type { OpenFile } from './project.ts';
import { classesIn, type ClassNode } from './syntax.ts';

interface Question<Subject, Answer> {
  (source: OpenFile, subject: Subject): Answer;
  /** The same question, as part of a batch. */
  gen(source: OpenFile, subject: Subject): APIRequestGenerator<Answer>;
}

function question<Subject extends object, Answer>(
  ask: (source: OpenFile, subject: Subject) => APIRequestGenerator<Answer>,
): Question<Subject, Answer> {
  const answers = new WeakMap<Checker, Map<Subject, Answer>>();
  function* gen(source: OpenFile, subject: Subject): APIRequestGenerator<Answer> {
    const known = answers.get(source.checker) ?? new Map<Subject, Answer>();
    answers.set(source.checker, known);
    if (!known.has(subject)) known.set(subject, yield* ask(source, subject));
    return known.get(subject)!;
  }
  const now = (source: OpenFile, subject: Subject): Answer =>
    answers.get(source.checker)?.get(subject) ?? source.api.batch(gen(source, subject))[0];
  return Object.assign(now, { gen });
}

export const classOf = question(function* ({ checker }, node: ClassNode) {
  const symbol = yield* checker.getSymbolOfDeclaration.gen(node);
  return { symbol, type: yield* checker.getDeclaredTypeOfSymbol.gen(symbol) };
});

export const typeOf = question(({ checker }, symbol: TsSymbol) => checker.getTypeOfSymbol.gen(symbol));

export const docOf = question(({ checker }, symbol: TsSymbol) => symbol.getDocumentationComment.gen(checker));

export const typeArgumentsOf = question(({ checker }, type: TypeReference) =>
  checker.getTypeArguments.gen(type),
);

function* askOfType(source: OpenFile, type: Type): APIRequestGenerator<void> {
  if (type.isUnionType()) yield* all(...(yield* type.getTypes.gen()).map((each) => askOfType(source, each)));
  else if (type.isTypeReference()) yield* all(type.getSymbol.gen(), typeArgumentsOf.gen(source, type));
}

function* askOfMethod(source: OpenFile, type: Type): APIRequestGenerator<void> {
  const [signature] = yield* type.getCallSignatures.gen();
  if (!signature) return;
  const [, parameters] = yield* all(signature.getReturnType.gen(), signature.getParameters.gen());
  yield* all(...parameters.map((parameter) => typeOf.gen(source, parameter)));
}

/** The type of each member of an object type. Those types are asked about too, and keep their own answers. */
export const memberTypesOf = question(function* (source, owner: Type) {
  const symbols = yield* owner.getProperties.gen();
  const types = symbols.length > 0 ? yield* source.checker.getTypeOfSymbol.gen(symbols) : [];
  yield* all(
    ...symbols.map(({ flags }, index) =>
      (flags & SymbolFlags.Method ? askOfMethod : askOfType)(source, types[index]!),
    ),
  );
  return new Map(symbols.map((symbol, index) => [symbol, types[index]!]));
});

function* askOfClass(source: OpenFile, node: ClassNode): APIRequestGenerator<void> {
  const { type } = yield* classOf.gen(source, node);
  const [members] = yield* all(
    memberTypesOf.gen(source, type),
    type.getBaseTypes.gen(),
    type.getSymbol.gen(),
  );
  const names = node.members.flatMap((member) =>
    member.jsDoc?.length ? [(member as { name?: Node }).name?.getText()] : [],
  );
  const documented = [...members.keys()].filter(({ name }) => names.includes(name));
  yield* all(...documented.map((symbol) => docOf.gen(source, symbol)));
}

/** Asks what reading the classes of these files will ask. Files outside the program of `source` are left out. */
export function askAhead(source: OpenFile, fileNames: readonly string[]): void {
  const files = source.api.batch(...fileNames.map((name) => source.program.getSourceFile.gen(name)));
  const classes = files.flatMap((file) => (file ? classesIn(file) : []));
  source.api.batch(...classes.map((node) => askOfClass(source, node)));
}
