// Two rules for oxlint. Its own `import/no-cycle` does not follow `import()`, and `no-restricted-imports`
// matches the text of a path, which cannot tell `src/data` from another folder of that name.
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { parseSync } from 'vite';

const source = path.join(import.meta.dirname, '../src');

const inSource = (file) => path.relative(source, file).replaceAll(path.sep, '/');

const isWithin = (file, folder) => file === folder || file.startsWith(`${folder}/`);

const isTypeOnly = (node) => node.importKind === 'type' || node.exportKind === 'type';

/** The file that a relative path names. Undefined for a package. */
const fileAt = (from, written) =>
  written?.startsWith('.') ? path.join(path.dirname(from), written.split('?')[0]) : undefined;

/** Calls `check` with each node of the linted file that names another module, and with that name. */
function eachImport(check) {
  const visit = (node) => {
    if (typeof node.source?.value === 'string') check(node, node.source.value);
  };
  return {
    ImportDeclaration: visit,
    ImportExpression: visit,
    ExportNamedDeclaration: visit,
    ExportAllDeclaration: visit,
  };
}

const parsed = new Map();

/** The files whose values a file imports, at once or later. */
function valueImportsOf(file) {
  if (!/\.tsx?$/.test(file) || !existsSync(file)) return [];
  if (!parsed.has(file)) {
    const text = readFileSync(file, 'utf8');
    const { program, module } = parseSync(file, text);
    const written = [
      ...program.body.filter((node) => node.source && !isTypeOnly(node)).map((node) => node.source.value),
      ...module.dynamicImports.map(({ moduleRequest: { start, end } }) => text.slice(start + 1, end - 1)),
    ];
    parsed.set(
      file,
      written.flatMap((each) => fileAt(file, each) ?? []),
    );
  }
  return parsed.get(file);
}

/** The shortest chain of imports that leads from one file to another, if any does. */
function chainBetween(first, last) {
  const chains = new Map([[first, [first]]]);
  for (const [file, chain] of chains) {
    if (file === last) return chain;
    for (const next of valueImportsOf(file)) if (!chains.has(next)) chains.set(next, [...chain, next]);
  }
  return undefined;
}

const noCircles = {
  create: ({ filename, report }) =>
    eachImport((node, written) => {
      const imported = isTypeOnly(node) ? undefined : fileAt(filename, written);
      const chain = imported && chainBetween(imported, filename);
      if (chain) report({ node, message: `This import leads back here: ${chain.map(inSource).join(' → ')}` });
    }),
};

/** Its option maps a folder of src/ to all else that it may import, types included. The innermost folder decides. */
const layers = {
  meta: { schema: [{ type: 'object' }] },
  create({ filename, options: [allowed], report }) {
    const [layer] = Object.keys(allowed)
      .filter((folder) => isWithin(inSource(filename), folder))
      .toSorted((a, b) => b.length - a.length);
    if (!layer) return {};
    return eachImport((node, written) => {
      const file = fileAt(filename, written);
      const target = file ? inSource(file) : /^(node(?=:)|react|beanpath)\b/.exec(written)?.[0];
      if (!target || [layer, ...allowed[layer]].some((folder) => isWithin(target, folder))) return;
      report({ node, message: `${layer} may import only: ${allowed[layer].join(', ') || 'itself'}.` });
    });
  },
};

export default { meta: { name: 'imports' }, rules: { 'no-circles': noCircles, layers } };
