import { statSync } from 'node:fs';
import path from 'node:path';
import { reachableFiles } from '../imports.ts';
import { forwardSlashes, type OpenFile, Project, shortName, SourceError } from '../project.ts';

/** The full name of a file that exists. */
export function existingFile(file: string): string {
  const full = forwardSlashes(path.resolve(file));
  if (statSync(full, { throwIfNoEntry: false })?.isFile()) return full;
  throw new SourceError(`${shortName(process.cwd(), full)}: No such file.`);
}

/** Runs the compiler on one file for the length of `read`. A syntax error in any file that it imports is refused. */
export function withSource<T>(file: string, read: (source: OpenFile, root: string) => T): T {
  const full = existingFile(file);
  const project = new Project(process.cwd());
  try {
    const source = project.open(full);
    for (const other of reachableFiles(full, source.program))
      project.refuseSyntaxErrors(other, source.program);
    return read(source, project.root);
  } finally {
    project.close();
  }
}
