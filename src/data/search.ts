/** Where `search` and `words` look. */
import { optionLabel } from '../model/elements/labels.ts';
import type { EnumOption } from '../model/facts/facts.ts';
import { isQueryable, itemType, type Shape, shapeIn, type ValueType } from '../model/facts/shape.ts';
import { fold } from '../model/text/fold.ts';
import type { Language } from '../model/text/language.ts';
import { wordsOf } from './search-words.ts';
import type { Condition } from './store-query.ts';

interface Searched {
  path: string[];
  type: ValueType;
}

/** What is shown as text, also in parts, and the key. */
function searchedIn(shape: Shape, withLists: boolean, within: readonly Shape[] = []): Searched[] {
  return shape.members.flatMap((member): Searched[] => {
    const { name, type: declared, marks, options } = member;
    if (
      !isQueryable(member) ||
      marks.Hidden ||
      options.widget === 'password' ||
      (declared.kind === 'list' && !withLists)
    )
      return [];
    const [type, nested] = [itemType(declared), shapeIn(declared)];
    if (nested && !nested.entity) {
      const inner =
        nested === shape || within.includes(nested) ? [] : searchedIn(nested, withLists, [...within, shape]);
      return inner.map((each) => ({ ...each, path: [name, ...each.path] }));
    }
    const isShown =
      type.kind === 'string' || type.kind === 'enum' || nested || shape.entity?.key.includes(name);
    return isShown ? [{ path: [name], type }] : [];
  });
}

const holdsText = ({ type }: Searched): boolean =>
  type.kind !== 'enum' || typeof type.options[0]?.value === 'string';

/** Where `search` looks for its one literal phrase. */
export const searchPaths = (shape: Shape): string[][] =>
  searchedIn(shape, false)
    .filter((each) => holdsText(each) || shape.entity?.key.includes(each.path.join('.')))
    .map(({ path }) => path);

/** For each word, the places where it may be found: those of `search`, lists, and the labels of enums. */
export function wordConditions(shape: Shape, text: string, language: Language): Condition[][] {
  const searched = searchedIn(shape, true);
  const paths = [
    [],
    ...searched
      .filter((each) => holdsText(each) || shape.entity?.key.includes(each.path.join('.')))
      .map(({ path }) => path),
  ];
  return wordsOf(text).map((word) => {
    // Keyboards type one apostrophe, and phones and word processors the other.
    const spellings = [...new Set([word.replaceAll('’', "'"), word.replaceAll("'", '’')])];
    const isInLabel = (option: EnumOption): boolean =>
      spellings.some((each) => fold(optionLabel(option, language)).includes(fold(each)));
    const byLabel = searched.flatMap(({ path, type }): Condition[] => {
      const values = type.kind === 'enum' ? type.options.filter(isInLabel).map(({ value }) => value) : [];
      return values.length > 0 ? [{ path, test: 'in', values }] : [];
    });
    return [
      ...spellings.flatMap((value) => paths.map((path): Condition => ({ path, test: 'contains', value }))),
      ...byLabel,
    ];
  });
}
