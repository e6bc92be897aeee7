import { singular, type Words, wordsOf } from './names.ts';
import type { EntityPlan } from './plan.ts';

/** A module, which is a group in the navigation. */
export interface Group {
  words: Words;
  entities: EntityPlan[];
}

/** So many entities can be taken in as one list. */
const longestList = 30;

const smallestGroup = 3;

function groupedBy(
  entities: readonly EntityPlan[],
  keyOf: (entity: EntityPlan) => string,
): [string, EntityPlan[]][] {
  const groups = new Map<string, EntityPlan[]>();
  for (const entity of entities) groups.set(keyOf(entity), [...(groups.get(keyOf(entity)) ?? []), entity]);
  return [...groups];
}

/** Splits a long list by the words that names start with, as `order`, `order_items` and `order_notes` do. */
function split({ words, entities }: Group, depth = 0): Group[] {
  if (entities.length <= longestList) return [{ words, entities }];
  const byWord = groupedBy(entities, (entity) => singular(entity.words.slice(depth, depth + 1))[0] ?? '');
  const found = byWord.filter(([word, members]) => /^\p{L}/u.test(word) && members.length >= smallestGroup);
  if (found[0]?.[1].length === entities.length) return split({ words, entities }, depth + 1);
  const rest = entities.filter((entity) => !found.some(([, members]) => members.includes(entity)));
  return [
    ...found.flatMap(([word, members]) => split({ words: [...words, word], entities: members }, depth + 1)),
    ...(rest.length > 0 ? [{ words, entities: rest }] : []),
  ];
}

/** One for each schema, the default one first. */
export function groupsOf(entities: readonly EntityPlan[], defaultSchema: string | undefined): Group[] {
  const schemas = groupedBy(entities, ({ table }) => table.schema ?? '');
  return schemas
    .sort(([a], [b]) => Number(b === defaultSchema) - Number(a === defaultSchema))
    .flatMap(([schema, members]) =>
      split({ words: schemas.length > 1 ? wordsOf(schema) : [], entities: members }),
    );
}
