import type { Bean } from '../../model/elements/bean.ts';
import { valueText } from '../../model/elements/labels.ts';
import { itemsOf } from '../../model/values/live-values.ts';
import { isKeyOf } from '../../model/values/record-key.ts';

/** A value as text: a key without grouping, a table as its number of rows. */
export function textOf(bean: Bean, value: unknown): string {
  const { member, tree, holder } = bean;
  if (member.options.widget === 'password') return value ? '••••••••' : '';
  if (bean.kind === 'table') return itemsOf(value).length.toLocaleString(tree.language.locale);
  const format =
    member.format ??
    (bean.kind === 'number' && isKeyOf(holder?.shape, member) ? { useGrouping: false } : undefined);
  return valueText(value, member.type, tree.language, format);
}
