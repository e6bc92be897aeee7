/** The fields of parts and rows that the back end has and the classes lack. Writing a part must not erase them. */
import { isData, isList, sameStored } from '../../data/records/stored-values.ts';
import type { Column, Columns, Data, Stored } from '../../data/store.ts';

const undeclaredIn = (part: Data, columns: Columns): Data =>
  Object.fromEntries(Object.entries(part).filter(([name]) => !columns.has(name) && name !== '$type'));

/** Gives each part its undeclared fields as `$undeclared`, which stays with its object wherever that is moved. */
export function noteUndeclared(value: Stored, column: Column | undefined): Stored {
  if (isList(value) && column?.type === 'list') return value.map((item) => noteUndeclared(item, column.item));
  if (!isData(value) || column?.type !== 'part') return value;
  const $undeclared = undeclaredIn(value, column.columns);
  const fields = Object.entries(value).map(([name, inner]) => [
    name,
    noteUndeclared(inner, column.columns.get(name)),
  ]);
  return {
    ...Object.fromEntries(fields),
    ...(Object.keys($undeclared).length > 0 && { $undeclared }),
  } as Data;
}

/** Whether a row that was made anew, as by `{ ...row }`, stands for a stored one: by its `id`, or else by all its values. */
function standsFor(row: Data, stored: Data, columns: Columns): boolean {
  if (columns.has('id') && (row.id ?? null) !== null) return String(row.id) === String(stored.id);
  return [...columns.keys()].every((name) => sameStored(row[name], stored[name]));
}

function restoreRows(rows: readonly Stored[], stored: readonly Stored[], item: Column): Stored {
  if (item.type !== 'part') return rows.map((row) => restoreUndeclared(row, undefined, item));
  const unclaimed = new Set(stored.filter(isData));
  function claim(fits: (candidate: Data) => boolean): Data | undefined {
    const found = [...unclaimed].find(fits);
    if (found) unclaimed.delete(found);
    return found;
  }
  for (const row of rows)
    if (isData(row) && row.$undeclared)
      claim((each) => sameStored(undeclaredIn(each, item.columns), row.$undeclared));
  return rows.map((row) => {
    const previous =
      isData(row) && !row.$undeclared ? claim((each) => standsFor(row, each, item.columns)) : undefined;
    return restoreUndeclared(row, previous, item);
  });
}

/** A value as it is sent, with the undeclared fields that it was loaded with, or that the back end has now. */
export function restoreUndeclared(
  value: Stored,
  stored: Stored | undefined,
  column: Column | undefined,
): Stored {
  if (isList(value) && column?.type === 'list')
    return restoreRows(value, isList(stored) ? stored : [], column.item);
  if (!isData(value) || column?.type !== 'part') return value;
  const { $undeclared, ...own } = value;
  const previous = isData(stored) && stored.$type === value.$type ? stored : {};
  const fields = Object.entries(own).map(([name, inner]) => [
    name,
    restoreUndeclared(inner, previous[name], column.columns.get(name)),
  ]);
  return {
    ...($undeclared as Data),
    ...undeclaredIn(previous, column.columns),
    ...Object.fromEntries(fields),
  } as Data;
}
