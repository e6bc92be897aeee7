import { endOf, firstLeg } from '../../data/legs.ts';
import type { Condition, Operand, StoreAggregate, StoreQuery } from '../../data/store-query.ts';
import type { Table } from '../../data/store.ts';

type Question = StoreQuery & Partial<Pick<StoreAggregate, 'by' | 'measures'>>;

/** The tables whose rows a question may read, beside those that it is about. */
export function tablesRead(
  table: Table,
  question: Question,
  tables: ReadonlyMap<string, Table>,
): Set<string> {
  const read = new Set<string>();

  function visit(from: Table, { path, rollup }: Operand, readsLabel: boolean): void {
    const leg = firstLeg(from, path);
    if (rollup && !leg) {
      const other = tables.get(rollup.table)!;
      read.add(other.name);
      visit(other, { path: rollup.path ?? [] }, false);
      visitAll(other, rollup.filter);
    }
    const end = leg && endOf(leg);
    if (!leg || !end || !(readsLabel || rollup || leg.rest.length > 0)) return;
    const isOpen = end.type === 'any' || (end.type === 'reference' && end.mixed);
    for (const name of isOpen ? tables.keys() : end.type === 'reference' ? [end.target] : []) {
      read.add(name);
      visit(tables.get(name)!, { path: leg.rest, rollup }, readsLabel);
    }
  }
  function visitAll(from: Table, conditions: readonly Condition[] = []): void {
    for (const condition of conditions) visit(from, condition, condition.test === 'contains');
  }

  const { filter = [], anyOf = [], search, sort = [], by = [], measures = [], limits = {} } = question;
  visitAll(table, [...filter, ...anyOf.flat()]);
  for (const operand of [...sort, ...(search?.text ? search.paths.map((path) => ({ path })) : [])])
    visit(table, operand, true);
  for (const operand of [...by, ...measures]) visit(table, { ...operand, path: operand.path ?? [] }, false);
  for (const name of [table.name, ...read])
    if (Object.hasOwn(limits, name)) visitAll(tables.get(name)!, limits[name]);
  return read;
}
