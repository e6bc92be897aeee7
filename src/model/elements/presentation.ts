import { ColumnOrder, Title, Tooltip } from '../facts/decorators.ts';
import { argumentsOf } from '../facts/marks.ts';
import type { Member, RuleName } from '../facts/shape.ts';
import { say } from '../text/language.ts';
import { inWords } from '../text/words.ts';
import { itemsOf } from '../values/live-values.ts';
import type { Bean } from './bean.ts';
import { callMethod, classTitle, labelOf } from './labels.ts';

/** A rule that throws falls through, unless the caller wants to hear of it. */
function answer<T>(ask: () => unknown, rethrow: boolean): T | undefined {
  try {
    return (ask() ?? undefined) as T | undefined;
  } catch (error) {
    if (rethrow) throw error;
    return undefined;
  }
}

const ownRule = <T>(bean: Bean, name: RuleName, rethrow: boolean): T | undefined =>
  bean.rules[name] && answer<T>(() => bean.ask(name), rethrow);

/** Asks `title()` or `columnOrder()` of an object that the element holds. */
function objectRule<T>(bean: Bean, object: unknown, name: RuleName, rethrow: boolean): T | undefined {
  const method = object ? bean.shape?.rules[name] : undefined;
  return method && answer<T>(() => callMethod(object as object, method, []), rethrow);
}

/** A translation keyed by bean path, from the root's class or from any class on the way down. */
function translatedTitle(bean: Bean): string | undefined {
  const { texts } = bean.tree.language;
  if (texts.size === 0) return undefined;
  let found: string | undefined;
  for (let above = bean.parent; above; above = above.parent) {
    const rest = above.path ? bean.path.slice(above.path.length + 1) : bean.path;
    found = texts.get(`${above.shape?.name}.${rest}`) ?? found;
  }
  return found;
}

const namesInWords = new WeakMap<Member, string>();

export function titleOf(bean: Bean, rethrow = false): string {
  const { member, tree } = bean;
  if (bean.role === 'property' && bean.object) return labelOf(bean.object, tree.language);
  if (!bean.parent) return classTitle(bean.shape!, tree.language);
  const dynamic = ownRule<string>(bean, 'title', rethrow);
  if (dynamic !== undefined) return say(tree.language, dynamic);
  const translated = translatedTitle(bean);
  if (translated !== undefined) return translated;
  let title = argumentsOf(member.marks, Title)?.[0];
  if (bean.isContainer) {
    title ??=
      objectRule<string>(bean, bean.held, 'title', rethrow) || argumentsOf(bean.shape!.marks, Title)?.[0];
  }
  if (!title && !namesInWords.has(member)) namesInWords.set(member, inWords(bean.name));
  return say(tree.language, title ?? namesInWords.get(member)!);
}

export function tooltipOf(bean: Bean, rethrow = false): string | undefined {
  const { marks, doc } = bean.member;
  const text = ownRule<string>(bean, 'tooltip', rethrow) ?? argumentsOf(marks, Tooltip)?.[0] ?? doc;
  return text ? say(bean.tree.language, text) : undefined;
}

/** The names from the first column order that applies: the member's, then its class's. */
export function columnOrderOf(bean: Bean, rethrow = false): readonly string[] | undefined {
  const sample = bean.kind === 'table' ? itemsOf(answer(() => bean.get(), false))[0] : bean.held;
  return (
    ownRule<string[]>(bean, 'columnOrder', rethrow) ??
    (bean.parent && argumentsOf(bean.member.marks, ColumnOrder)) ??
    objectRule<string[]>(bean, sample, 'columnOrder', rethrow) ??
    (bean.shape && argumentsOf(bean.shape.marks, ColumnOrder))
  );
}

/** What a table or tabs show: just the named members, or all where none are named. */
export function columnsOf(bean: Bean, shown = bean.shown): readonly Bean[] {
  const names = columnOrderOf(bean);
  return names ? names.flatMap((name) => shown.filter((child) => child.name === name)) : shown;
}

/** What a form shows: the named members first, then the rest. */
export function fieldsOf(bean: Bean, shown = bean.shown): readonly Bean[] {
  return columnOrderOf(bean) ? [...new Set([...columnsOf(bean, shown), ...shown])] : shown;
}
