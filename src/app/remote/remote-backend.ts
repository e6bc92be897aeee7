import { toJson } from '../../data/records/json.ts';
import { isData } from '../../data/records/stored-values.ts';
import { rebase } from '../../data/session/merge.ts';
import type { Data } from '../../data/store.ts';
import { unknownType } from '../../model/facts/shape.ts';
import { entityOf, keyText } from '../../model/values/record-key.ts';
import type { Form } from '../forms/form.ts';
import type { ObjectDisplay } from '../forms/object-display.ts';
import { type Call, type Outcome, topOf } from '../local/perform.ts';
import type { Gateway } from '../runtime/server-link.ts';
import { serviceNameOf } from '../screen/navigation.ts';
import type { Effect } from '../work/gui.ts';
import type { Receipt, Workspace } from '../work/workspace.ts';
import type { Connection } from './connection.ts';
import { needsServer } from './needs-server.ts';
import { isEditedAside, patchOf, stepsTo } from './patch.ts';
import type { Command, Reply } from './protocol.ts';
import { isKnownToServer, RemoteObject } from './remote-object.ts';

export class ServerGateway implements Gateway {
  readonly status: Gateway['status'];
  readonly send: Gateway['send'];
  readonly #connection: Connection;

  constructor(connection: Connection) {
    this.#connection = connection;
    this.status = connection.status;
    this.send = (path, body, signal) => connection.send(path, body, signal);
  }

  speak(languageTag: string): void {
    this.#connection.languageTag = languageTag;
  }

  async signIn(email: string, password: string): Promise<void> {
    await this.send('sign-in', { email, password });
    await this.#connection.identify();
    this.#connection.changed.emit(undefined);
  }

  async signOut(): Promise<void> {
    await this.send('sign-out', {});
    this.#connection.unwatch();
  }

  received(work: Workspace, object: object, data: Data): void {
    new RemoteObject(this.#connection, work, object).remember(data);
  }

  holdsEdits(form: Form): boolean {
    return form.allInputs.some(
      ([bean]) =>
        !bean.member.stored &&
        !bean.member.marks.Transient &&
        bean.owner &&
        isEditedAside(bean.owner, bean.member.name, bean.get()),
    );
  }

  follow({ root, work }: ObjectDisplay): () => void {
    const { object } = root;
    if (root.role === 'action' || !object || !isKnownToServer(object) || !needsServer(root.shape!))
      return () => undefined;
    const remote = new RemoteObject(this.#connection, work, object);
    const textOf = (): string => JSON.stringify(toJson(remote.command));
    let shown = work.session.originOf(object) ? textOf() : undefined;
    let timer: ReturnType<typeof setTimeout> | undefined;
    const evaluate = async (): Promise<void> => {
      const asked = textOf();
      if (asked === shown) return;
      const { object: data } = await this.send<Reply>('evaluate', remote.command);
      await work.session.loadLinks(data!);
      if (asked !== textOf()) return;
      shown = asked;
      remote.dress(data!);
      work.changed.emit();
    };
    const schedule = (): void => {
      clearTimeout(timer);
      // Where this fails, the last answers stay on screen, and a save still passes the rules.
      timer = setTimeout(() => void evaluate().catch(() => undefined), 60);
    };
    schedule();
    const stops = [
      work.changed.subscribe(schedule),
      this.status.subscribe(schedule),
      () => clearTimeout(timer),
    ];
    return () => stops.forEach((stop) => stop());
  }

  async commit(work: Workspace, objects: readonly object[]): Promise<Receipt | undefined> {
    let receipt: Receipt | undefined;
    for (const object of objects) {
      const { subject, values } = new RemoteObject(this.#connection, work, object).command;
      const remove = work.session.isRemoved(object);
      if (!remove && subject.key !== undefined && Object.keys(values).length === 0) continue;
      receipt =
        (await this.#run(work, object, remove ? { subject, remove } : { subject, values })).receipt ??
        receipt;
    }
    return receipt;
  }

  perform(work: Workspace, { action, args, mayCommit }: Call): Promise<Outcome> | undefined {
    const { object, shape } = topOf(action);
    const service = object && serviceNameOf(object, work.runtime);
    if (object && !service && !isKnownToServer(object)) return undefined;
    return work.acting(async () => {
      const target = object && !service ? object : undefined;
      const own = target
        ? new RemoteObject(this.#connection, work, target).command
        : {
            subject: service ? { service } : { entity: shape!.entity!.name, isStatic: true },
            values: undefined,
          };
      action.object = Object.fromEntries(action.branch.map(({ name }, index) => [name, args[index]]));
      // A forced action on an invalid draft runs on the record as it is stored.
      const values = (await mayCommit?.()) === false ? undefined : own.values;
      return this.#run(work, target, {
        subject: own.subject,
        values,
        action: stepsTo(action),
        args: patchOf(action, undefined, work),
      });
    });
  }

  async undo(id: string): Promise<void> {
    await this.send('undo', { id });
    this.#connection.changed.emit(undefined);
  }

  async #run(work: Workspace, object: object | undefined, command: Command): Promise<Outcome> {
    const { session } = work;
    const sent = object && entityOf(object) && command.values ? session.snapshot(object) : undefined;
    const {
      receipt,
      record,
      object: data,
      others = [],
      effects = [],
    } = await this.send<Reply>('run', command);
    const entity = object && entityOf(object) && session.catalog.of(object);
    const isSubject = ({ table, key }: Receipt['changes'][number]): boolean =>
      command.subject.key !== undefined &&
      table === entity?.name &&
      keyText(key) === keyText(command.subject.key);
    if (record && entity) {
      await session.loadLinks(record.data, entity);
      // What has been typed since the request left stays an edit.
      rebase(session, object, record, undefined, sent);
      new RemoteObject(this.#connection, work, object).remember(record.data, sent !== undefined);
      if (receipt) work.tell({ type: 'save', object, entity: entity.name, key: record.key });
    } else if (entity && receipt?.changes.some((change) => change.type === 'delete' && isSubject(change))) {
      session.settle(object, undefined);
      work.tell({ type: 'delete', entity: entity.name, key: command.subject.key! });
    } else if (data && object && !entity) {
      await session.loadLinks(data);
      session.write(object, data);
      new RemoteObject(this.#connection, work, object).remember(data, true);
    }
    for (const { table, row } of others) {
      const other = session.objects.find(
        (each) =>
          session.catalog.of(each).name === table && keyText(session.keys.of(each)) === keyText(row.key),
      );
      if (!other) continue;
      await session.loadLinks(row.data, session.catalog.get(table));
      rebase(session, other, row);
      this.received(work, other, row.data);
    }
    if (receipt) this.#connection.changed.emit(receipt.changes);
    await session.loadLinks({ effects });
    return { receipt, effects: effects.map((effect) => this.#effectOf(effect, work)) };
  }

  #effectOf({ value: stored, ...effect }: Data, work: Workspace): Effect {
    if (stored === undefined) return effect as Effect;
    const value = new RemoteObject(this.#connection, work, {}).decode(stored, unknownType) as object;
    if (isData(stored) && stored.$seal)
      new RemoteObject(this.#connection, work, value).remember(stored, true);
    return { ...effect, value } as Effect;
  }
}
