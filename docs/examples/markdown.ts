import type { Model } from 'beanpath';

export function toMarkdown(model: Model): string {
  const lines: string[] = [];
  let indent = '';
  model.accept({
    root: (root) => lines.push(`# ${root.title}`, ''),
    open: () => (indent += '  '),
    close: () => (indent = indent.slice(2)),
    property: ({ title, path, kind }) => lines.push(`${indent}- ${title} (\`${path}\`, ${kind})`),
    action: ({ title }) => lines.push(`${indent}- **${title}**`),
  });
  return lines.join('\n');
}
