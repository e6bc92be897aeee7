import type { Bean } from '../../model/elements/bean.ts';
import { isAttached } from '../../model/elements/is-attached.ts';
import { accessOf } from '../../model/rules/access.ts';
import { isPromise, orElse } from '../../model/rules/eventually.ts';
import { type Problem, problemsOf, validateValue, validateWhole } from '../../model/rules/validation.ts';
import { messageOf } from '../../model/text/language.ts';
import { sameValue } from '../../model/values/same-value.ts';
import type { Editing, Input } from './element-state.ts';
import { ObjectDisplay } from './object-display.ts';

declare module '../screen/screen-state.ts' {
  interface DialogKinds {
    element: { form: Form; bean: Bean };
  }
}

/** The editing of one object, or of an action's arguments. Valid input is written through; the rest waits in its box. */
export class Form extends ObjectDisplay {
  protected readonly inputs = new Map<Bean, Input>();
  /** What the last validation found. Each stays until its cause is gone. */
  readonly #problems = new Map<Bean, Problem & { about?: { value: unknown } }>();

  /** Takes a value from the user. `typed` is the text that it was read from. */
  input(bean: Bean, value: unknown, typed?: string): void {
    if (!accessOf(bean).enabled) return;
    const input: Input = { value, typed };
    this.inputs.set(bean, input);
    this.#problems.delete(bean);
    this.#try(bean, input);
    this.work.changed.emit();
  }

  /** Keeps text that cannot be read as a value in its box. */
  reject(bean: Bean, typed: string | undefined, error: unknown): void {
    this.inputs.set(bean, {
      value: undefined,
      typed,
      unreadable: true,
      error: messageOf(error, bean.tree.language),
    });
    this.work.changed.emit();
  }

  /** Takes a value that is still being looked up. A save waits for it. */
  inputLater(bean: Bean, value: Promise<unknown>, typed: string): void {
    const input: Input = { value: undefined, typed, unreadable: true };
    const isCurrent = (): boolean => {
      input.checking = undefined;
      return this.inputs.get(bean) === input;
    };
    const earlier = new Set(this.inputs.values());
    input.checking = value.then(
      (found) => {
        if (!isCurrent()) return;
        const later = this.allInputs.filter(([, each]) => each.written && !earlier.has(each));
        this.input(bean, found);
        // Its setter must not win over what the user has entered since.
        for (const [other, each] of later)
          if (isAttached(other) && !sameValue(other.get(), each.value))
            this.input(other, each.value, each.typed);
      },
      (error: unknown) => {
        if (isCurrent()) this.reject(bean, typed, error);
      },
    );
    this.inputs.set(bean, input);
    this.work.changed.emit();
  }

  /** The user has left an input, so accepted text may give way to the value's own spelling. */
  leave(bean: Bean): void {
    const input = this.inputs.get(bean);
    if (!input?.written || input.typed === undefined) return;
    input.typed = undefined;
    this.refresh();
  }

  /** Changes objects on the user's behalf, and shows the error beside `bean` if that throws. */
  async change(bean: Bean, change: () => unknown): Promise<void> {
    if (!accessOf(bean).enabled) return;
    this.inputs.delete(bean);
    try {
      const result = this.work.scope.run(change);
      if (isPromise(result)) await result;
      this.#tellOfChange(bean);
    } catch (error) {
      this.status.setState({ problem: messageOf(error, bean.tree.language) });
    }
    this.work.changed.emit();
  }

  get allInputs(): [Bean, Input][] {
    return [...this.inputs];
  }

  /** Input that has not reached the model. */
  get unwritten(): [Bean, Input][] {
    return [...this.inputs].filter(
      ([bean, input]) => !input.written && isAttached(bean) && accessOf(bean).enabled,
    );
  }

  /** Shows every error, and draws attention to the first. */
  async validate(): Promise<boolean> {
    // Async rules may answer otherwise by now.
    this.root.tree.revision++;
    const checks = (): Promise<void>[] => [...this.inputs.values()].flatMap((input) => input.checking ?? []);
    // What an async rule refused earlier may be fine by now.
    for (const [bean, input] of this.unwritten) if (input.slow && !input.checking) this.#try(bean, input);
    while (checks().length > 0) await Promise.all(checks());
    const refused = new Map(this.unwritten.map(([bean, { error }]) => [bean, error!]));
    const problems = await this.work.scope.run(() => problemsOf(this.root, refused));
    this.#problems.clear();
    for (const problem of problems) if (!refused.has(problem.bean)) this.#problems.set(problem.bean, problem);
    this.status.setState({ problem: undefined });
    this.drawAttention(problems[0]?.bean);
    return problems.length === 0;
  }

  /** Asks that an element come into view and take the focus. */
  drawAttention(bean: Bean | undefined): void {
    this.status.setState({ attention: bean && { bean } });
    this.refresh();
  }

  /** Drops all input and errors, and takes the object's present values as the stored ones. */
  reset(): void {
    this.inputs.clear();
    this.#problems.clear();
    this.root.tree.originals = new WeakMap();
    this.work.backend.settled(this.root.object!);
    this.status.setState({ problem: undefined, attention: undefined });
    this.work.changed.emit();
  }

  override refresh(): void {
    this.work.scope.run(() => this.#reconsider());
    super.refresh();
    const dirty = this.isDirty();
    if (dirty !== this.status.getState().dirty) this.status.setState({ dirty });
  }

  /** Whether leaving would lose something. */
  protected isDirty(): boolean {
    return false;
  }

  protected problemAtFirstSight(_bean: Bean): string | undefined {
    return undefined;
  }

  protected override editingOf(bean: Bean, isFirstSight: boolean): Editing {
    if (isFirstSight && !this.#problems.has(bean)) {
      const message = orElse(
        () => this.problemAtFirstSight(bean),
        () => undefined,
      );
      if (typeof message === 'string')
        this.#problems.set(bean, { bean, message, about: { value: bean.get() } });
    }
    const { attention } = this.status.getState();
    return {
      input: this.inputs.get(bean),
      problem: this.#problems.get(bean)?.message,
      attention: attention?.bean === bean ? attention : undefined,
    };
  }

  #try(bean: Bean, input: Input): void {
    const settle = (message: string | undefined): void => {
      input.error = message;
      if (message !== undefined) return;
      try {
        this.work.scope.run(() => bean.set(input.value));
        input.written = { value: bean.get() };
        this.#tellOfChange(bean);
      } catch (error) {
        input.error = messageOf(error, bean.tree.language);
      }
    };
    const verdict = this.work.scope.run(() => validateValue(bean, input.value));
    if (!isPromise(verdict)) return settle(verdict);
    input.slow = true;
    input.checking = verdict.then((message) => {
      input.checking = undefined;
      if (this.inputs.get(bean) !== input) return;
      settle(message);
      this.work.changed.emit();
    });
  }

  /** A change to one field can make another valid or invalid. */
  #reconsider(): void {
    const stillWrong = (ask: () => unknown, otherwise: string | undefined): string | undefined => {
      const verdict = ask();
      return isPromise(verdict) ? otherwise : (verdict as string | undefined);
    };
    for (const [bean, input] of this.inputs) {
      const dependsOnOthers = !input.slow && !input.unreadable && (bean.rules.validate ?? bean.rules.choice);
      if (input.written && !this.#holds(bean, input.written.value)) this.inputs.delete(bean);
      else if (!dependsOnOthers || !isAttached(bean) || !accessOf(bean).enabled) continue;
      else if (input.written) input.error = stillWrong(() => validateValue(bean, bean.get()), undefined);
      else this.#try(bean, input);
    }
    for (const [bean, problem] of this.#problems) {
      if (problem.about && !this.#holds(bean, problem.about.value)) this.#problems.delete(bean);
      if (problem.slow || problem.about) continue;
      const ask = (): unknown =>
        isAttached(bean) && (problem.whole ? validateWhole(bean) : validateValue(bean, bean.get()));
      problem.message = stillWrong(ask, problem.message) || '';
      if (!problem.message) this.#problems.delete(bean);
    }
  }

  #tellOfChange(bean: Bean): void {
    if (this.root.role === 'action') return;
    this.work.backend.edited(bean);
    this.work.tell({ type: 'change', object: this.root.object!, path: bean.path, value: bean.get() });
  }

  #holds(bean: Bean, value: unknown): boolean {
    try {
      return Object.is(bean.get(), value);
    } catch {
      return false;
    }
  }
}
