import type { TableInfo } from '../../../stores/sql/foreign/schema/description.ts';
import { type Words, wordsOf } from './names.ts';

export type Spell = (name: string) => Words;

/** The fewest known words that make up a name, if any do. */
function parted(name: string, known: ReadonlySet<string>): Words | undefined {
  const upTo: (Words | undefined)[] = [[]];
  for (let end = 1; end <= name.length; end++)
    for (const [start, before] of upTo.slice(0, end).entries()) {
      const word = name.slice(start, end);
      if (before && known.has(word) && before.length + 1 < (upTo[end]?.length ?? Infinity))
        upTo[end] = [...before, word];
    }
  return upTo[name.length];
}

/**
 * PostgreSQL folds `SalesOrder` to `salesorder`. The names of constraints and the comments often still show
 * where its words end. Where they do for most tables, their words serve to part the other names too.
 */
export function spellerFor(all: readonly TableInfo[]): Spell {
  const texts = all.flatMap((table) => [
    ...[table.primaryKey, ...table.uniques, ...table.foreignKeys].map((each) => each?.name),
    ...table.constraints.keys(),
    ...[table, ...table.columns].map(({ comment }) => comment),
  ]);
  const found = [...new Set(texts.join(' ').match(/[A-Za-z]+/g))];
  const compounds = found.filter((word) => /^[A-Z].*[a-z][A-Z]/.test(word));
  const spellings = new Map(compounds.map((word) => [word.toLowerCase(), word]));
  const tables = all.filter(({ isView }) => !isView);
  const isFolded = tables.filter(({ name }) => spellings.has(name)).length > tables.length / 2;
  const known = new Set(found.flatMap(wordsOf).filter((word) => word.length > 2 || word === 'id'));
  return (name) => {
    if (spellings.has(name)) return wordsOf(spellings.get(name)!);
    return (isFolded ? parted(name, known) : undefined) ?? wordsOf(name);
  };
}
