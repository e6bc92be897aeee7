import type { EntityType } from '../../data/catalog.ts';
import { emptyValue } from '../../model/rules/choices.ts';
import { Refusal } from '../../model/text/language.ts';
import type { Key } from '../../model/values/record-key.ts';
import type { ListColumn } from '../lists/list-columns.ts';
import type { Workspace } from '../work/workspace.ts';

/** What a column's field holds when it is cleared. */
export const noValue = ({ bean }: ListColumn): null | undefined => emptyValue(bean.member.type);

/** The record that a lane or a node stands for. */
export async function recordAt({ session }: Workspace, entity: EntityType, key: Key): Promise<object> {
  const record = await session.get(entity, key);
  if (!record) throw new Refusal('The place to move it to has been deleted elsewhere.');
  return record;
}
