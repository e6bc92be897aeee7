import type { ModelElement } from './public-element.ts';
import type { Model } from './reflect.ts';

/**
 * A model as an indented tree, one element a line.
 *
 * @example
 * console.log(printModel(reflectClass(Order)));
 */
export function printModel(model: Pick<Model, 'accept'>): string {
  const lines: string[] = [];
  let depth = 1;
  const write = (text: string): void => void lines.push('  '.repeat(depth) + text);
  const writeElement = ({ path, kind, title }: ModelElement): void =>
    write(`${path}: ${kind} ${JSON.stringify(title)}`);
  model.accept({
    root: (root) => lines.push(root.title),
    open: () => depth++,
    close: () => depth--,
    property: writeElement,
    action: writeElement,
    other: writeElement,
    invalid: ({ path, message }) => write(`${path}: invalid. ${message}`),
  });
  return lines.join('\n');
}
