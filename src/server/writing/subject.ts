import type { Steps, Subject } from '../../app/remote/protocol.ts';
import { serviceName } from '../../app/runtime/menu-services.ts';
import { navigationOf } from '../../app/screen/navigation.ts';
import { applyValues, memberOf } from '../../app/work/apply-values.ts';
import type { Workspace } from '../../app/work/workspace.ts';
import { Encoder } from '../../data/records/encode.ts';
import { ConflictError, type Data } from '../../data/store.ts';
import { rootOf } from '../../model/elements/bean-tree.ts';
import type { Bean } from '../../model/elements/bean.ts';
import { shapeOfObject } from '../../model/facts/class-shape.ts';
import { creatableShapes, fillBlanks, instantiate } from '../../model/facts/instantiate.ts';
import { unknownType } from '../../model/facts/shape.ts';
import { HiddenError } from '../../model/rules/enforce.ts';
import { lacksRole } from '../../model/rules/roles.ts';
import { say } from '../../model/text/language.ts';
import { isDomainObject, itemsOf } from '../../model/values/live-values.ts';
import { entityOf } from '../../model/values/record-key.ts';
import { HttpRefusal } from '../http/fault.ts';
import type { UserAccess } from '../reading/user-access.ts';
import { readValue } from './read-value.ts';
import type { Seals } from './seals.ts';

/** What the steps of one request share. */
export interface Context {
  access: UserAccess;
  work: Workspace;
  seals: Seals;
}

/** All of an object's state, with its class. */
export const stateOf = (object: object, { work: { session } }: Context): Data =>
  new Encoder((record) => session.keys.of(record)).fields(object, undefined);

async function objectOf(subject: Subject, { access, work, seals }: Context): Promise<object | undefined> {
  const { session, runtime } = work;
  if (subject.seal !== undefined) {
    const data = seals.open(subject.seal, access.user.id);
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
    return (await session.load([{ table: entity.name, row }]))[0];
  }
  const shape = creatableShapes(entity.shape).find(
    ({ name }) => subject.type === undefined || name === subject.type,
  );
  if (!shape) throw new HttpRefusal(404, 'There is no entity {name}.', { name: subject.type ?? entity.name });
  return work.scope.run(() => instantiate(shape));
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
