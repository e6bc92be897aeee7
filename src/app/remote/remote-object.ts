import { toJson } from '../../data/records/json.ts';
import { isData } from '../../data/records/stored-values.ts';
import type { Data, Stored } from '../../data/store.ts';
import { findBean, rootOf } from '../../model/elements/bean-tree.ts';
import { type Bean, editedMembers } from '../../model/elements/bean.ts';
import { shapeOfObject } from '../../model/facts/class-shape.ts';
import { unknownType, type ValueType } from '../../model/facts/shape.ts';
import { entityOf } from '../../model/values/record-key.ts';
import { holdsParts } from '../work/apply-values.ts';
import type { Workspace } from '../work/workspace.ts';
import type { Connection } from './connection.ts';
import { earlierEdits, forgetEdits } from './earlier-edits.ts';
import { eachPart, within } from './needs-server.ts';
import { holderOf, leafOf, partOrigins, patchOf, stepsTo } from './patch.ts';
import type { Command, Question } from './protocol.ts';
import { type Asking, type Remote, standIn } from './stand-ins.ts';

/** Of objects that the server has made but not stored: their state there, and what the browser was given of it. */
const sealed = new WeakMap<object, { seal: string; base: Data }>();

export const isKnownToServer = (object: object): boolean =>
  sealed.has(object) || entityOf(object) !== undefined;

/** A record, or an object that an action has returned, as the subject of requests. */
export class RemoteObject implements Remote {
  readonly #connection: Connection;
  readonly #work: Workspace;
  readonly #object: object;
  readonly #recalled = new Map<string, unknown>();

  constructor(connection: Connection, work: Workspace, object: object) {
    this.#connection = connection;
    this.#work = work;
    this.#object = object;
  }

  get #root(): Bean {
    return rootOf(shapeOfObject(this.#object), this.#object, this.#work.runtime.language);
  }

  /** Names the object, and says how it differs from what the server has. */
  get command(): Required<Pick<Command, 'subject' | 'values'>> {
    const [root, entity] = [this.#root, entityOf(this.#object)?.name];
    const origin = this.#work.session.originOf(this.#object);
    const { seal, base } = sealed.get(this.#object) ?? {};
    const subject = origin
      ? { entity, key: origin.key, version: origin.version }
      : seal
        ? { seal }
        : { entity, type: root.shape!.name };
    return this.#work.scope.run(() => {
      const values = patchOf(root, origin?.data ?? base, this.#work);
      const $earlier = Object.keys(values).length > 0 ? earlierEdits(this.#object, this.#work) : [];
      return { subject, values: $earlier.length > 0 ? { ...values, $earlier } : values };
    });
  }

  /** Takes the server's answers for the object and its parts. `isSettled` says that the server has all edits. */
  dress(data: Data, isSettled = false): void {
    eachPart(
      this.#object,
      data,
      (part, { $view }) => isData($view) && standIn(part, $view, this, !isSettled),
    );
  }

  /** Notes what the server has of each part. */
  remember(data: Data, isSettled = false): void {
    const { session } = this.#work;
    const base =
      session.originOf(this.#object)?.data ??
      session.encoder.fields(this.#object, shapeOfObject(this.#object));
    if (typeof data.$seal === 'string') sealed.set(this.#object, { seal: data.$seal, base });
    if (isSettled) forgetEdits(this.#object);
    eachPart(this.#object, base, (part, own, index) => {
      if (isSettled) editedMembers.delete(part);
      if (isSettled || !partOrigins.has(part)) partOrigins.set(part, { data: own, index });
    });
    this.dress(data, isSettled);
  }

  decode(stored: Stored, type: ValueType): unknown {
    const value = this.#work.scope.run(() => this.#work.session.decoder.value(stored, type));
    within(value, stored, (part, { $view }) => isData($view) && standIn(part, $view, this, false));
    return value;
  }

  async ask(object: object, asking: Asking): Promise<unknown> {
    const question = this.#question(object, asking);
    if (!question) return undefined;
    const { answer } = await this.#connection.send<{ answer: Stored }>('ask', question);
    await this.#work.session.loadLinks({ answer });
    return this.decode(answer, unknownType);
  }

  recall(object: object, asking: Asking): unknown {
    const topic = `${asking.names.join()} ${asking.rule}`;
    const question = JSON.stringify(toJson(this.#question(object, asking)));
    if (!this.#recalled.has(question)) {
      this.#recalled.set(question, this.#recalled.get(topic));
      const keep = (answer: unknown): void => {
        this.#recalled.set(question, answer).set(topic, answer);
        this.#work.changed.emit();
      };
      // The server asks the rule again when the action is run.
      this.ask(object, asking).then(keep, () => undefined);
    }
    return this.#recalled.get(question);
  }

  /** Undefined for a part that is no longer in its owner. */
  #question(object: object, { names, rule, value, search, args }: Asking): Question | undefined {
    const holder = holderOf(object, this.#root);
    const bean = holder && findBean(holder, names.join('.'));
    if (!bean) return undefined;
    const given =
      args &&
      bean
        .parent!.branch.filter((other) => !holdsParts(other))
        .map((other) => [other.name, leafOf(other, Reflect.get(args, other.name), this.#work)] as const);
    return {
      ...this.command,
      at: stepsTo(bean),
      rule,
      search,
      value: leafOf(bean, value, this.#work),
      args: given && Object.fromEntries(given),
    };
  }
}
