import type { EntityType } from '../../data/catalog.ts';
import { addressText, groupBy } from '../../data/records/stored-values.ts';
import type { Pending } from '../../data/session/pending.ts';
import type { Change } from '../../data/store.ts';
import { labelMembers } from '../../model/elements/labels.ts';
import type { Workspace } from '../work/workspace.ts';

/** Whether an entity's label is computed, and so may show a record that it refers to. */
const hasComputedLabel = ({ shape }: EntityType): boolean =>
  shape.rules.title !== undefined || labelMembers(shape).some((member) => !member.stored);

/** A record that is referred to by more than this many leaves the labels of the rest as they were. */
const relabelLimit = 1000;

/**
 * Labels are stored, so that lists can be sorted and searched by them. Where a record's label changes,
 * this finds the computed labels of the records that refer to it directly, and renews those that differ.
 */
export async function relabelings(work: Workspace, pending: readonly Pending[]): Promise<Change[]> {
  const { catalog, store } = work.session;
  const renamed = pending.filter(
    ({ object, change }) => change.type === 'update' && change.label !== work.session.originOf(object)?.label,
  );
  if (renamed.length === 0 || store.basic) return [];
  const written = new Set(pending.map(({ change }) => addressText(change)));
  const scratch = work.session.withChanges(renamed);
  // On a server, the labels of another application's rows are made as they are read.
  const isStored = ({ shape }: EntityType): boolean => !(shape.entity!.table && work.runtime.setup.isServer);
  const changes: Change[] = [];
  for (const [target, group] of groupBy(renamed, ({ change }) => change.table)) {
    for (const entity of catalog.entities.filter((each) => hasComputedLabel(each) && isStored(each))) {
      for (const [name, column] of entity.table.columns) {
        if (column.type !== 'reference' || column.target !== target) continue;
        const filter = [{ path: [name], test: 'in', values: group.map(({ change }) => change.key) }] as const;
        const { rows } = await store.find(entity.name, { filter, limit: relabelLimit });
        const objects = await scratch.load(rows.map((row) => ({ table: entity.name, row })));
        for (const [index, { key, version, label: old }] of rows.entries()) {
          const change = {
            type: 'relabel',
            table: entity.name,
            key,
            version,
            label: scratch.labelOf(objects[index]!, key),
          } as const;
          if (change.label !== old && !written.has(addressText(change))) changes.push(change);
          written.add(addressText(change));
        }
      }
    }
  }
  return changes;
}
