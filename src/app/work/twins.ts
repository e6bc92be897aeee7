/** Unique rules in the user's terms. Nothing here names the other record, which may not be theirs to see. */
import { claimOf, type Move } from '../../data/records/claims.ts';
import { declaredFields, Encoder } from '../../data/records/encode.ts';
import { fieldOf, sameStored } from '../../data/records/stored-values.ts';
import type { Session } from '../../data/session/session.ts';
import type { Data, Stored } from '../../data/store.ts';
import { findBean } from '../../model/elements/bean-tree.ts';
import type { Bean } from '../../model/elements/bean.ts';
import { shapeOfObject } from '../../model/facts/class-shape.ts';
import { decidedAccess } from '../../model/rules/access.ts';
import { say } from '../../model/text/language.ts';
import type { Workspace } from './workspace.ts';

/** A record's unique fields, as they are stored and as they are now. */
export function moveOf(session: Session, record: object): Omit<Move, 'key'> & { after: Data } {
  const { shape: declared, table } = session.catalog.of(record);
  const shape = shapeOfObject(record);
  const encoder = new Encoder((other) => session.keys.orStandIn(other));
  const after: Record<string, Stored> = shape.class === declared.class ? {} : { $type: shape.name };
  for (const field of declaredFields(shape))
    if (table.unique?.some(({ fields }) => fields.includes(field.name)))
      after[field.name] = encoder.field(record, field);
  return { before: session.originOf(record)?.data, after };
}

interface Twin {
  /** The fields of the rule that the user can see, those most to blame first. */
  visible: Bean[];
  /** Those that have changed, and that the user can edit. */
  edited: Bean[];
  reason: string;
}

/** Where and how to say that a record breaks a rule. `row` is that of a file, where the twin is in the same import. */
export async function describeTwin(
  work: Workspace,
  record: object,
  fields: readonly string[],
  row?: number,
): Promise<Twin> {
  const [root, { before, after }] = [work.rootOf(record), moveOf(work.session, record)];
  const [seen, changed, edited]: [Bean[], Bean[], Bean[]] = [[], [], []];
  for (const name of fields) {
    const bean = findBean(root, name);
    const access = bean && (await work.scope.run(() => decidedAccess(bean)));
    if (!bean || !access?.visible) continue;
    seen.push(bean);
    if (before && sameStored(fieldOf(before, name), fieldOf(after, name))) continue;
    (access.enabled ? edited : changed).push(bean);
  }
  const [stored, inFile] =
    fields.length > 1 && seen.length === fields.length
      ? [
          'Another record already has this combination of {fields}',
          'Row {row} has this combination of {fields} too',
        ]
      : ['Another record already has this value', 'Row {row} has this value too'];
  const values = {
    row: String(row),
    fields: work.scope.run(() => seen.map(({ title }) => title).join(', ')),
  };
  const reason = say(work.language, row === undefined ? stored : inFile, values);
  return { visible: [...new Set([...edited, ...changed, ...seen])], edited, reason };
}

/** Why a record's unsaved values would be refused as twins, by field. It asks only about what the user can edit. */
export async function findTwins(work: Workspace, record: object): Promise<Record<string, string>> {
  const { catalog, store } = work.session;
  const { name, unique = [] } = catalog.of(record).table;
  const { before, after } = moveOf(work.session, record);
  const reasons: Record<string, string> = {};
  for (const rule of unique) {
    const claim = claimOf(rule, after);
    if (claim === undefined || claim === claimOf(rule, before)) continue;
    const { edited, reason } = await describeTwin(work, record, rule.fields);
    const [isTaken] = edited.length > 0 ? await store.areTaken!(name, rule, [after]) : [];
    for (const { path } of isTaken ? edited : []) reasons[path] ??= reason;
  }
  return reasons;
}
