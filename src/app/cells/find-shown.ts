import type { EntityType } from '../../data/catalog.ts';
import type { StoreQuery } from '../../data/store.ts';
import { ownLabel } from '../../model/elements/labels.ts';
import { serverLinkOf } from '../runtime/server-link.ts';
import type { Workspace } from '../work/workspace.ts';
import { CellMaker } from './cell-maker.ts';
import type { ShownPage } from './cell.ts';

/** The label of each record that matches a query, and what some columns show of it. A server sends no more than that. */
export async function findShown(
  work: Workspace,
  entity: EntityType,
  query: StoreQuery,
  columns: readonly string[] = [],
  signal?: AbortSignal,
): Promise<ShownPage> {
  const { store } = work.runtime;
  const server = serverLinkOf(store);
  if (server)
    return server.send('list', { ...query, locale: undefined, entity: entity.name, columns }, signal);
  const maker = new CellMaker(work, {
    get: ({ name }, keys) => store.get(name, keys),
    ownLabel,
    mayPrint: () => true,
    isUnseen: () => false,
  });
  return maker.page(entity, await store.find(entity.name, query, signal), columns);
}
