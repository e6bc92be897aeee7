import { CurrentUser } from '../../app/runtime/current-user.ts';
import type { Runtime } from '../../app/runtime/runtime.ts';
import { type Viewer, Workspace } from '../../app/work/workspace.ts';
import type { EntityType } from '../../data/catalog.ts';
import type { Query } from '../../data/query.ts';
import { columnsAlong } from '../../data/records/stored-values.ts';
import type { Condition, Row, StoreQuery } from '../../data/store.ts';
import { findBean, rootOf } from '../../model/elements/bean-tree.ts';
import type { Bean } from '../../model/elements/bean.ts';
import { shapeOfClass, subclassesOf } from '../../model/facts/class-shape.ts';
import { Entity } from '../../model/facts/decorators.ts';
import { argumentsOf } from '../../model/facts/marks.ts';
import { isQueryable, type Shape, shapeIn } from '../../model/facts/shape.ts';
import { HiddenError } from '../../model/rules/enforce.ts';
import { allMembers, isWithheld, lacksRole } from '../../model/rules/roles.ts';
import { type Language, say } from '../../model/text/language.ts';
import type { Key } from '../../model/values/record-key.ts';
import { rowTest } from '../../stores/row-sets/row-tests.ts';
import { HttpRefusal } from '../http/fault.ts';

/** A query reads the parts and records of all subclasses, and one of those may withhold what its base class shows. */
function isSecretInSubclass({ holder, member, tree: { language } }: Bean): boolean {
  if (!holder) return false;
  const base = holder.shape?.class;
  const withholds = (shape: Shape): boolean =>
    (!shape.entity && lacksRole(shape.marks, language)) ||
    allMembers(shape).some((own) => own.name === member.name && isWithheld(own, language));
  return (base ? subclassesOf(base) : []).map(shapeOfClass).some(withholds) || isSecretInSubclass(holder);
}

/** One request's user, and what they may read. */
export class UserAccess implements Viewer {
  readonly user: CurrentUser;
  readonly language: Language;
  readonly runtime: Runtime;

  constructor(runtime: Runtime, user: CurrentUser, language: Language) {
    this.runtime = runtime;
    this.user = user;
    this.language = { ...language, roles: user.roles };
  }

  /** Its objects and services see this user. Effects outside an action go nowhere. */
  newWorkspace(): Workspace {
    const work = new Workspace(this.runtime, () => undefined);
    work.restrictTo(this);
    return work;
  }

  mayRead(entity: EntityType): boolean {
    return !lacksRole(entity.shape.marks, this.language);
  }

  entity(name: string | undefined): EntityType {
    const entity = this.runtime.catalog.find(name ?? '');
    if (!entity) throw new HttpRefusal(404, 'There is no entity {name}.', { name: name ?? '' });
    if (!this.mayRead(entity))
      throw new HttpRefusal(403, 'You lack the role for {name}.', { name: entity.name });
    return entity;
  }

  /** The conditions that limit an entity's rows for this user. */
  limitsOf(entity: EntityType): readonly Condition[] {
    const filter = argumentsOf(entity.shape.marks, Entity)?.[0]?.rows?.(this.user);
    return filter ? this.newWorkspace().session.storeQuery(entity, { filter } as Query).filter! : [];
  }

  /** Those of some rows that this user may see. */
  visible<T extends Pick<Row, 'data'>>(entity: EntityType, rows: readonly T[]): T[] {
    if (!this.mayRead(entity)) return [];
    const test = rowTest(entity.table, { filter: this.limitsOf(entity) }, () => undefined);
    return rows.filter(({ data }) => test?.({ key: 0, version: 0, label: '', data }) ?? true);
  }

  async get(entity: EntityType, keys: readonly Key[]): Promise<Row[]> {
    return this.visible(entity, await this.runtime.store.get(entity.name, keys));
  }

  /** Whether a loaded record is, as it stands, one that this user may see. */
  sees(record: object, { session }: Workspace): boolean {
    const entity = session.catalog.of(record);
    if (this.limitsOf(entity).length === 0) return this.mayRead(entity);
    return (
      this.visible(entity, [
        { data: { id: session.originOf(record)?.key ?? null, ...session.rowData(record) } },
      ]).length > 0
    );
  }

  /** A query within this user's rows. It is refused where its answer would tell of a field that they may not read. */
  restrict(entity: EntityType, query: StoreQuery): StoreQuery {
    const root = rootOf(entity.shape, undefined, this.language);
    const isReadable = (path: readonly string[], readsLabel: boolean): boolean => {
      if (path.length === 0 || (path.length === 1 && path[0] === 'id' && entity.table.key.join() === 'id'))
        return true;
      const bean =
        path.every((name) => /^[^.]+$/.test(name)) &&
        columnsAlong(entity.table, path) &&
        findBean(root, path.join('.'));
      if (!bean || !bean.visible || !isQueryable(bean.member) || isSecretInSubclass(bean)) return false;
      const target = shapeIn(bean.member.type);
      const targets = target?.entity
        ? this.runtime.catalog.candidatesFor(target)
        : bean.type.kind === 'unknown'
          ? this.runtime.catalog.entities
          : [];
      return !readsLabel || targets.every((each) => this.mayRead(each) && this.limitsOf(each).length === 0);
    };
    const { filter = [], sort = [], search } = query;
    const refused =
      filter.find(({ path, test }) => !isReadable(path, test === 'contains')) ??
      sort.find(({ path }) => !isReadable(path, true));
    if (refused)
      throw new HiddenError(
        refused.path.join('.'),
        say(this.language, 'This cannot be filtered or sorted by'),
      );
    return {
      ...query,
      filter: [...filter, ...this.limitsOf(entity)],
      search: search && { ...search, paths: search.paths.filter((path) => isReadable(path, true)) },
    };
  }
}
