import { createRecord } from '../../app/commit/hooks.ts';
import type { Steps, Subject } from '../../app/remote/protocol.ts';
import { serviceName } from '../../app/runtime/menu-services.ts';
import { navigationOf } from '../../app/screen/navigation.ts';
import { applyValues, memberOf } from '../../app/work/apply-values.ts';
import type { Workspace } from '../../app/work/workspace.ts';
import { Encoder } from '../../data/records/encode.ts';
import { addressText, groupBy } from '../../data/records/stored-values.ts';
import { type Address, ConflictError, type Data } from '../../data/store.ts';
import { rootOf } from '../../model/elements/bean-tree.ts';
import type { Bean } from '../../model/elements/bean.ts';
import { shapeOfObject } from '../../model/facts/class-shape.ts';
import { creatableShapes } from '../../model/facts/construct.ts';
import { fillBlanks } from '../../model/facts/instantiate.ts';
import { unknownType } from '../../model/facts/shape.ts';
import { HiddenError } from '../../model/rules/enforce.ts';
import { lacksRole } from '../../model/rules/roles.ts';
import { say } from '../../model/text/language.ts';
import { isDomainObject, itemsOf } from '../../model/values/live-values.ts';
import { entityOf } from '../../model/values/record-key.ts';
import { HttpRefusal } from '../http/fault.ts';
import type { UserAccess } from '../reading/user-access.ts';
import { readValue } from './read-value.ts';
import { expired, type Seals } from './seals.ts';

/** What the steps of one request share. */
export interface Context {
  access: UserAccess;
  work: Workspace;
  seals: Seals;
}

/** The records by way of which the user has reached the subject of each request. */
const waysIn = new WeakMap<Workspace, readonly Address[]>();

/** Seals an object with what the user needed to get it. */
export function sealOf(object: object, { access, work, seals }: Context): Promise<string> {
  const { session } = work;
  const records = new Map((waysIn.get(work) ?? []).map((address) => [addressText(address), address]));
  const state = new Encoder((record) => {
    const address = { table: session.catalog.of(record).name, key: session.keys.of(record) };
    if (session.originOf(record) && access.sees(record, work)) records.set(addressText(address), address);
    return address.key;
  }).fields(object, undefined);
  return seals.seal({ state, roles: access.user.roles, records: [...records.values()] }, access.user.id);
}

/** The state in a seal, provided that the user has lost no role and no row since. A deleted row is no loss. */
async function unsealed(seal: string, { access, work, seals }: Context): Promise<Data> {
  const { state, roles, records } = seals.open(seal, access.user.id);
  if (!roles.every((role) => access.user.roles.includes(role))) throw expired();
  for (const [table, addresses] of groupBy(records, (address) => address.table)) {
    const rows = await work.session.store.get(
      table,
      addresses.map(({ key }) => key),
    );
    if ((await access.visible(work.runtime.catalog.get(table), rows)).length < rows.length) throw expired();
  }
  waysIn.set(work, records);
  return state;
}

async function objectOf(subject: Subject, context: Context): Promise<object | undefined> {
  const { access, work } = context;
  const { session, runtime } = work;
  if (subject.seal !== undefined) {
    const data = await unsealed(subject.seal, context);
    await session.loadLinks(data);
    const object = work.scope.run(() => session.decoder.value(data, unknownType)) as object;
    work.scope.run(() => fillBlanks(object));
    return object;
  }
  if (subject.service !== undefined) {
    const service = navigationOf(runtime)
      .flatMap((group) => group.services)
      .find((each) => serviceName(each, runtime) === subject.service);
    if (!service) throw new HttpRefusal(404, 'There is no service {name}.', { name: subject.service });
    return work.scope.resolve(service) as object;
  }
  const entity = access.entity(subject.entity);
  if (subject.isStatic) return undefined;
  if (subject.key !== undefined) {
    const [row] = await access.get(entity, [subject.key]);
    if (!row) throw new ConflictError('deleted', { table: entity.name, key: subject.key });
    waysIn.set(work, [{ table: entity.name, key: row.key }]);
    return (await session.load([{ table: entity.name, row }]))[0];
  }
  const shape = creatableShapes(entity.shape).find(
    ({ name }) => subject.type === undefined || name === subject.type,
  );
  if (!shape) throw new HttpRefusal(404, 'There is no entity {name}.', { name: subject.type ?? entity.name });
  return createRecord(work, shape);
}

/** The root element of the object that a request names. */
export async function openSubject(subject: Subject, context: Context): Promise<Bean> {
  const { access, work } = context;
  const object = await objectOf(subject, context);
  const shape = object ? shapeOfObject(object) : access.entity(subject.entity).shape;
  if (lacksRole(shape.marks, access.language))
    throw new HttpRefusal(403, 'You lack the role for {name}.', { name: shape.name });
  if (object) work.adopt(object);
  return rootOf(shape, object, access.language);
}

export const writeValues = (
  holder: Bean,
  values: Data | undefined,
  { access, work }: Context,
): Promise<void> =>
  applyValues(holder, values ?? {}, { work, read: (bean, given) => readValue(bean, given, access, work) });

/** The element that some steps lead to. They never lead into another record, which has rules of its own. */
export function follow(root: Bean, steps: Steps, subject: Subject): Bean {
  return steps.reduce((bean, step) => {
    const refuse = (): never => {
      throw new HiddenError(
        [bean.path, step].filter((part) => part !== '').join('.'),
        say(bean.tree.language, 'There is no such member'),
      );
    };
    if (typeof step === 'number') {
      const row = bean.kind === 'table' ? itemsOf(bean.get())[step] : undefined;
      return isDomainObject(row) && !entityOf(row) && !lacksRole(shapeOfObject(row).marks, bean.tree.language)
        ? bean.row(row)
        : refuse();
    }
    const found = memberOf(
      bean,
      step,
      bean.branch.find(({ name }) => name === step)?.role === 'action' ? 'action' : undefined,
    );
    const isOffered =
      found.role === 'parameter' ||
      (subject.service === undefined
        ? Boolean(found.member.static) === Boolean(subject.isStatic)
        : found.member.marks.Action);
    return isOffered && found.owner ? found : refuse();
  }, root);
}
