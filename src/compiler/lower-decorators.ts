import { JsxEmit, ModuleKind, ScriptTarget } from 'typescript/sync';
import { diagnosticError, type Project } from './project.ts';

/** A cheap first look: an `@name` that stands outside a comment's margin and is no part of an address. */
export const mayHaveDecorators = (code: string): boolean =>
  /^(?!\s*(\*|\/\/))(.*[\s{(;=])?@[\p{L}_$(]/mu.test(code);

/** Compiles decorators away, which browsers, Node and Vite itself cannot do. */
export function lowerDecorators(
  project: Project,
  fileName: string,
  code: string,
  original: string,
): { code: string; map: string } {
  const { experimentalDecorators, useDefineForClassFields, verbatimModuleSyntax } =
    project.optionsFor(fileName);
  const { outputText, sourceMapText, diagnostics } = project.api.transpileModule(code, {
    fileName,
    reportDiagnostics: true,
    compilerOptions: {
      target: ScriptTarget.ES2022,
      module: ModuleKind.ESNext,
      jsx: JsxEmit.Preserve,
      sourceMap: true,
      experimentalDecorators,
      useDefineForClassFields,
      verbatimModuleSyntax,
    },
  });
  if (diagnostics?.[0]) throw diagnosticError(project.root, fileName, diagnostics[0]);
  const map = { ...(JSON.parse(sourceMapText!) as object), sources: [fileName], sourcesContent: [original] };
  return { code: outputText.replace(/\/\/# sourceMappingURL=.*\s*$/, ''), map: JSON.stringify(map) };
}
