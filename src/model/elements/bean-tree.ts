import type { Shape } from '../facts/shape.ts';
import { type Language, untranslated } from '../text/language.ts';
import { Bean, type Tree } from './bean.ts';
import { wholeObject } from './children.ts';

/** The root element of a shape, bound to an object if one is given. */
export function rootOf(
  shape: Shape,
  object?: object,
  language: Language = untranslated,
  Element = Bean,
): Bean {
  const tree: Tree = { language, originals: new WeakMap(), revision: 0, Element };
  const member = wholeObject('', { kind: 'object', shape: () => shape }, shape.marks);
  return new Element(
    { tree, member, name: '', path: '', rules: {}, object },
    shape.marks.Tabbed ? 'tabs' : 'container',
  );
}

/** The element at a bean path below another. Paths may lead into parts that the tree leaves unexpanded. */
export function findBean(from: Bean, path: string): Bean | undefined {
  let found: Bean | undefined = from;
  for (const name of path ? path.split('.') : []) found = found?.branch.find((child) => child.name === name);
  return found;
}
