/** Works out the rollups of rows that are loaded together, by one aggregate for each rollup. */
import type { RollupFacts } from '../../model/facts/shape.ts';
import { readsWithheld } from '../../model/rules/roles.ts';
import { type Key, keyText } from '../../model/values/record-key.ts';
import type { AggregateQuery } from '../aggregate-query.ts';
import { finishGroups, planAggregate, withoutNoise } from '../aggregate.ts';
import type { EntityType } from '../catalog.ts';
import { isThroughList } from '../legs.ts';
import { resolvePath, rollupsOf } from '../query-paths.ts';
import { operandOf } from '../query.ts';
import { addressIn, isData } from '../records/stored-values.ts';
import type { StoreAggregate, StoreGroup } from '../store-query.ts';
import type { Condition, Row, Stored } from '../store.ts';
import type { Session } from './session.ts';

const batchSize = 1000;

/** By the text of each key. A record that nothing refers to may be missing. */
type Figures = Map<string, Stored>;

const ask = (session: Session, entity: EntityType, query: StoreAggregate): Promise<readonly StoreGroup[]> =>
  session.store.aggregate!(entity.name, { ...query, limits: session.limitsFor(entity, query) });

/** Groups the records that refer to some keys by their reference, which a store finds by its index. */
async function byReference(
  session: Session,
  owner: EntityType,
  { inverse, kind, path, filter }: RollupFacts,
  source: EntityType,
  keys: readonly Key[],
): Promise<Figures> {
  const values = { figure: kind === 'count' ? kind : { [kind]: path } };
  const plan = planAggregate(
    source,
    { by: [inverse!.path], filter, values } as AggregateQuery,
    session.querySetup,
  );
  const { operand, column } = resolvePath(source, inverse!.path, session.catalog);
  const isDeclared = column.type === 'reference' && column.target === owner.name;
  const references = isDeclared ? keys : keys.map((key) => ({ $entity: owner.name, $key: key }));
  const refers: Condition = { ...operand, test: 'in', values: references };
  const groups = await ask(session, source, { ...plan.query, filter: [refers, ...plan.query.filter!] });
  return new Map(
    finishGroups(plan, groups).map(({ by, values: { figure } }) => [
      keyText(addressIn(by[0], column)!.key),
      figure!,
    ]),
  );
}

/** Nothing is grouped by a list, so where the reference lies in one, each record is a group with its own figure. */
async function byOwner(
  session: Session,
  owner: EntityType,
  { name }: RollupFacts,
  keys: readonly Key[],
): Promise<Figures> {
  const parts = owner.table.key.map((field) => ({ path: [field] }));
  const partOf = (key: Key, index: number): Key => (parts.length === 1 ? key : (key as Key[])[index]!);
  const groups = await ask(session, owner, {
    filter: parts.map((part, index) => ({
      ...part,
      test: 'in',
      values: keys.map((key) => partOf(key, index)),
    })),
    by: [operandOf(resolvePath(owner, name, session.catalog), session.querySetup), ...parts],
    measures: [],
    limit: batchSize ** 2,
  });
  return new Map(
    groups.map(({ by: [figure, ...by] }) => {
      const key = by.map((part) => (isData(part) ? part.$key : part) as Key);
      return [keyText(parts.length === 1 ? key[0]! : key), withoutNoise(figure!)];
    }),
  );
}

async function figuresOf(
  session: Session,
  owner: EntityType,
  rollup: RollupFacts,
  keys: readonly Key[],
): Promise<Stored[]> {
  const { catalog } = session;
  const source = catalog.get(rollup.inverse!.source()!.entity!.name);
  const figures = await (isThroughList(resolvePath(source, rollup.inverse!.path, catalog).legs)
    ? byOwner(session, owner, rollup, keys)
    : byReference(session, owner, rollup, source, keys));
  const { column } = resolvePath(owner, rollup.name, catalog);
  const zero = column.type === 'decimal' ? '0' : column.type === 'bigint' ? 0n : 0;
  const none = rollup.kind === 'count' || rollup.kind === 'sum' ? zero : null;
  return keys.map((key) => {
    const figure = figures.get(keyText(key)) ?? none;
    return figure !== null && rollup.type.kind === 'number' ? Number(figure) : figure;
  });
}

/** Rows with the rollups that the session's user may know in their data. */
export async function withRollups(
  session: Session,
  entity: EntityType,
  rows: readonly Row[],
): Promise<Row[]> {
  const { language } = session.querySetup;
  const rollups = rollupsOf(entity);
  // A column of the same name may be left from when the rollup was a field.
  const isOwn = ([name]: [string, Stored]): boolean => !rollups.some((rollup) => rollup.name === name);
  const all = rows.map(({ data }) => Object.fromEntries(Object.entries(data).filter(isOwn)));
  for (let start = 0; start < rows.length; start += batchSize) {
    const keys = rows.slice(start, start + batchSize).map(({ key }) => key);
    for (const rollup of rollups.filter((each) => !readsWithheld(each, language))) {
      const figures = await figuresOf(session, entity, rollup, keys);
      for (const [index, figure] of figures.entries()) all[start + index]![rollup.name] = figure;
    }
  }
  return rows.map((row, index) => ({ ...row, data: all[index]! }));
}
