import { builtInNames } from '../../../model/facts/conventions.ts';
import { camelCase, Names, plural, singular, startsWith, type Words } from './names.ts';
import type { EntityPlan, Field, ListField, ReferenceField } from './plan.ts';
import type { Spell } from './spelling.ts';

/** What every object has, and what beanpath would take for a rule. */
export const reservedFieldNames = [
  ...builtInNames,
  'hasOwnProperty',
  'isPrototypeOf',
  'propertyIsEnumerable',
  ...['hide', 'disable'].flatMap((rule) => [`${rule}Edit`, `${rule}Delete`]),
];

/** `language_id` is a language, and so are `language_code` where it leads to `code`, and `id_language`. */
function stemOf(column: Words, targetColumn: Words): Words {
  if (['id', 'fk', targetColumn.join('')].includes(column.at(-1)!)) return column.slice(0, -1);
  return ['id', 'fk'].includes(column[0]!) ? column.slice(1) : column;
}

function referenceNames({ foreignKey, target }: ReferenceField, spell: Spell): Words[] {
  const stems = foreignKey.columns.map((name, at) => {
    const [words, targetWords] = [spell(name), spell(foreignKey.targetColumns[at]!)];
    const joined = /^[a-z]{3,}id$/.test(words.join(' ')) && targetWords.at(-1)?.endsWith('id');
    return stemOf(joined ? [words[0]!.slice(0, -2), 'id'] : words, targetWords);
  });
  const own = stems.filter((_, at) => foreignKey.columns[at] !== foreignKey.targetColumns[at]).at(-1);
  // A column that only repeats its target's tells no role, and may be named after a third table.
  const isShortForm = stems.length === 1 && target.words.join('').endsWith(stems[0]!.join(''));
  const stem = own ?? (isShortForm ? stems[0] : undefined);
  if (!stem || stem.join('').length < 2) return [target.words];
  return stem.join('') === target.words.join('') ? [target.words] : [stem, [...stem, ...target.words]];
}

/** `film_category` gives a film its `categories`, and `user_friends` a user their `friends`. */
function listNames({ join, target }: ListField, owner: EntityPlan, spell: Spell): Words[] {
  const whole = spell(join.table.name);
  const start = [spell(owner.table.name), singular(spell(owner.table.name))].find((each) =>
    startsWith(whole, each),
  );
  const rest = start
    ? whole.slice(start.length).filter((word, at) => at > 0 || !/^(to|has|x)$/.test(word))
    : [];
  const saysNothing = /^(|map(ping)?|link|rel(ation)?|xref|join)$/.test(singular(rest).join(''));
  const fallback = target === owner ? whole : target.words;
  return [saysNothing ? fallback : rest, whole].map(plural);
}

/** Columns come first, so that each keeps its own name where a reference or a list would like it too. */
export function nameFields(owner: EntityPlan, spell: Spell): void {
  const isLabel = (field: Field): boolean => !owner.title && owner.labelFields.includes(field);
  const mayBeTitle = owner.fields.some(
    (field) => isLabel(field) && field.kind === 'value' && camelCase(spell(field.column.name)) === 'title',
  );
  const names = new Names([...reservedFieldNames, ...(mayBeTitle ? [] : ['title'])]);
  function wantedBy(field: Field): Words[] {
    if (field.kind === 'list') return listNames(field, owner, spell);
    if (field.kind === 'value')
      return [spell(field.column.name), [...owner.words, ...spell(field.column.name)]];
    const wanted = referenceNames(field, spell);
    return [...wanted, [...wanted[0]!, 'record']];
  }
  for (const kind of ['value', 'reference', 'list'])
    for (const field of owner.fields)
      if (field.kind === kind) field.name = names.take(...wantedBy(field).map(camelCase));
}
