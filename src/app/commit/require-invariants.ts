import { sameStored } from '../../data/records/stored-values.ts';
import type { Session } from '../../data/session/session.ts';
import type { Bean } from '../../model/elements/bean.ts';
import { shapeOfObject } from '../../model/facts/class-shape.ts';
import { InvalidError } from '../../model/rules/enforce.ts';
import { type BrokenInvariant, brokenInvariants } from '../../model/rules/invariants.ts';
import { Refusal, say } from '../../model/text/language.ts';
import { itemsOf } from '../../model/values/live-values.ts';
import { nameOf } from '../work/permitted.ts';
import type { Workspace } from '../work/workspace.ts';

function isSameFault(a: BrokenInvariant, b: BrokenInvariant, { encoder }: Session): boolean {
  if (a.bean.path !== b.bean.path || a.message !== b.message) return false;
  if (a.whole || a.bean.kind === 'table') return true;
  const [value, other] = [a, b].map(({ bean }) => encoder.value(bean.get(), bean.member.type, bean.path));
  return sameStored(value, other);
}

/** The faults of a record as it is stored. It is loaded afresh, so that its rules see the other records as stored too. */
async function storedFaults(work: Workspace, record: object): Promise<BrokenInvariant[]> {
  const origin = work.session.originOf(record);
  if (!origin) return [];
  const before = work.another();
  const stored = await before.session.get(work.session.catalog.of(record), origin.key);
  return stored ? before.scope.run(() => brokenInvariants(before.rootOf(stored), { isNew: false })) : [];
}

/** The titles that lead to an element: "Lines, row 2, Quantity". */
function titlesTo(bean: Bean): string[] {
  const { parent } = bean;
  if (!parent) return [];
  const row = bean.object && itemsOf(parent.get()).indexOf(bean.object) + 1;
  return [...titlesTo(parent), row ? say(bean.tree.language, 'Row {row}', { row }) : bean.title];
}

/** Names the record, field and reason, as far as the user may see them. The rest goes to the log. */
function refusalOf(work: Workspace, record: object, { bean, message, isSecret }: BrokenInvariant): Error {
  const isSeen = work.sees(record);
  if (isSeen && !isSecret)
    return new InvalidError(bean.path, message, [nameOf(work, record), ...titlesTo(bean)].join(', '));
  const cause = new Error(`${shapeOfObject(record).name}.${bean.path}: ${message}`);
  return isSeen
    ? new Refusal(
        '{record} cannot be saved, since a value that you cannot see would be invalid.',
        { record: nameOf(work, record) },
        { cause },
      )
    : new Refusal('This cannot be saved, since a record that you cannot see would be invalid.', undefined, {
        cause,
      });
}

/** Throws the first fault of a record that it did not have before. `isExcused` names others that do not count. */
export async function requireInvariants(
  work: Workspace,
  record: object,
  {
    isValidAsEntered,
    isExcused,
  }: { isValidAsEntered?: boolean; isExcused?: (fault: BrokenInvariant) => boolean } = {},
): Promise<void> {
  const isNew = !work.session.originOf(record);
  const faults = await work.scope.run(() =>
    brokenInvariants(work.rootOf(record), { isNew, isValidAsEntered }),
  );
  if (faults.length === 0) return;
  const unclaimed = new Set(await storedFaults(work, record));
  for (const fault of faults) {
    const old = [...unclaimed].find((other) => isSameFault(fault, other, work.session));
    if (old) unclaimed.delete(old);
    else if (!isExcused?.(fault)) throw refusalOf(work, record, fault);
  }
}
