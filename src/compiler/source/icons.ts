import { createRequire } from 'node:module';
import {
  isCallExpression,
  isObjectLiteralExpression,
  isPropertyAssignment,
  isStringLiteral,
} from 'typescript/ast';
import { type ClassNode, decoratorsOf } from '../syntax.ts';

interface IconSet {
  icons: Record<string, { body: string }>;
  aliases: Record<string, { parent: string }>;
}

/** What all icons have in common. The navigation sets it on their `<svg>`. */
const commonStyle = / (fill="none"|stroke="currentColor"|stroke-line(cap|join)="round"|stroke-width="2")/g;

function iconNameOf(node: ClassNode): string | undefined {
  for (const { expression } of decoratorsOf(node)) {
    if (!isCallExpression(expression) || !/\bEntity$/.test(expression.expression.getText())) continue;
    const [options] = expression.arguments;
    for (const option of options && isObjectLiteralExpression(options) ? options.properties : [])
      if (
        isPropertyAssignment(option) &&
        option.name.getText() === 'icon' &&
        isStringLiteral(option.initializer)
      )
        return option.initializer.text;
  }
  return undefined;
}

/** The shapes of the icon that a class names, as SVG. So only the icons that are used get into a bundle. */
export function iconOf(node: ClassNode): string | undefined {
  const name = iconNameOf(node);
  if (name === undefined) return undefined;
  const { icons, aliases } = createRequire(import.meta.url)('@iconify-json/lucide/icons.json') as IconSet;
  const known = Object.hasOwn(aliases, name) ? aliases[name]!.parent : name;
  return Object.hasOwn(icons, known)
    ? icons[known]!.body.replace(commonStyle, '').replace(/^<g>(.*)<\/g>$/, '$1')
    : undefined;
}
