import { limits } from '../../app/remote/protocol.ts';
import type { EntityType } from '../../data/catalog.ts';
import { shapeNamed } from '../../data/records/decode.ts';
import { type KeyPage, scansOf } from '../../data/scan.ts';
import { fetchClosure, getAll, type RowSource, type TableRow } from '../../data/session/fetch-closure.ts';
import { ownRevisions } from '../../data/session/reused-keys.ts';
import type { StoreAggregate, StoreGroup } from '../../data/store-query.ts';
import type { Address, Page, Revision, Row, StoreQuery } from '../../data/store.ts';
import type { Key } from '../../model/values/record-key.ts';
import { Mask } from './mask.ts';
import { restrict } from './restrict.ts';
import { fileIn } from './stored-files.ts';
import type { UserAccess } from './user-access.ts';

const returnedRevisions = 1000;

const maskFor = (access: UserAccess): Mask => new Mask(access, access.newWorkspace());

export async function getRows(access: UserAccess, entity: EntityType, keys: readonly Key[]): Promise<Row[]> {
  return maskFor(access).rows(entity, await access.get(entity, keys));
}

export async function findRows(access: UserAccess, entity: EntityType, query: StoreQuery): Promise<Page> {
  const { rows, total } = await access.runtime.store.find(entity.name, restrict(access, entity, query));
  return { rows: await maskFor(access).rows(entity, rows), total };
}

export async function keysOf(access: UserAccess, entity: EntityType, query: StoreQuery): Promise<KeyPage> {
  return scansOf(access.runtime.store)!.keys(entity.name, restrict(access, entity, query));
}

export async function findGroups(
  access: UserAccess,
  entity: EntityType,
  query: StoreAggregate,
): Promise<readonly StoreGroup[]> {
  return access.runtime.store.aggregate!(entity.name, restrict(access, entity, query));
}

/** The latest revisions of a record that the user can see now. */
export async function historyOf(access: UserAccess, entity: EntityType, key: Key): Promise<Revision[]> {
  const [row] = await access.get(entity, [key]);
  if (!row) return [];
  const mask = maskFor(access);
  const shape = typeof row.data.$type === 'string' ? shapeNamed(row.data.$type, entity.shape) : entity.shape;
  const revisions = ownRevisions(await access.runtime.store.history({ table: entity.name, key }));
  // A former label may have been made before its source became a secret.
  return revisions.slice(0, returnedRevisions).map((revision) => ({
    ...mask.revision(revision, shape),
    label: revision.label && row.label,
    note: { ...revision.note, roles: undefined },
  }));
}

/** Some rows and all that they lead to, as far as the user may see it and the limit allows. A hidden field leads nowhere. */
export async function closureOf(access: UserAccess, addresses: readonly Address[]): Promise<TableRow[]> {
  const { catalog } = access.runtime;
  const mask = maskFor(access);
  let room = limits.closure;
  const source: RowSource = {
    async get(table, all) {
      const entity = catalog.find(table);
      const keys = all.slice(0, room);
      room -= keys.length;
      return entity && keys.length > 0 ? mask.rows(entity, await access.get(entity, keys)) : [];
    },
  };
  return fetchClosure(await getAll(source, addresses), catalog, source, () => false);
}

/** A file of a record that the user can see. With a stamp, it may be one that has since been replaced. */
export async function fileOf(
  access: UserAccess,
  entity: EntityType,
  key: Key,
  path: string,
  stamp: string | undefined,
): Promise<File | undefined> {
  const [row] = await access.get(entity, [key]);
  const file = row && fileIn(maskFor(access).fields(row.data, entity.shape), path, stamp);
  if (file || stamp === undefined) return file;
  const states = (await historyOf(access, entity, key)).flatMap(({ before, after }) => [after, before]);
  return states.map((data) => fileIn(data, path, stamp)).find(Boolean);
}
