/** Unique rules in the user's terms. Nothing here names the other record, which may not be theirs to see. */
import { claimOf, type Move } from '../../data/records/claims.ts';
import { declaredFields, Encoder } from '../../data/records/encode.ts';
import { fieldOf, sameStored } from '../../data/records/stored-values.ts';
import type { Session } from '../../data/session/session.ts';
import type { Data, Stored } from '../../data/store.ts';
import { findBean } from '../../model/elements/bean-tree.ts';
import type { Bean } from '../../model/elements/bean.ts';
import { shapeOfObject } from '../../model/facts/class-shape.ts';
import { onceForEach } from '../../model/once-for-each.ts';
import { say } from '../../model/text/language.ts';

let unsavedCount = 0;

/** Stands for the key of a record that is not stored, to which no stored one can refer. */
const unsavedKey = onceForEach((_record: object): string => `\0${++unsavedCount}`);

/** A record's unique fields, as they are stored and as they are now. */
export function moveOf(session: Session, record: object): Move & { after: Data } {
  const { shape: declared, table } = session.catalog.of(record);
  const shape = shapeOfObject(record);
  const keyOf = (other: object): Move['key'] => session.originOf(other)?.key ?? unsavedKey(other);
  const encoder = new Encoder(keyOf);
  const after: Record<string, Stored> = shape.class === declared.class ? {} : { $type: shape.name };
  for (const field of declaredFields(shape))
    if (table.unique?.some(({ fields }) => fields.includes(field.name)))
      after[field.name] = encoder.field(record, field);
  return { key: keyOf(record), before: session.originOf(record)?.data, after };
}

const visibleOf = (root: Bean, fields: readonly string[]): Bean[] =>
  fields.flatMap((name) => findBean(root, name) ?? []).filter((bean) => bean.visible);

const isChanged = ({ before, after }: Move, { path }: Bean): boolean =>
  !before || !sameStored(fieldOf(before, path), fieldOf(after!, path));

/** The field at which to say that a rule is broken. Undefined where the user can see none of them. */
export function blamedField(root: Bean, fields: readonly string[], move: Move): Bean | undefined {
  const visible = visibleOf(root, fields);
  const changed = visible.filter((bean) => isChanged(move, bean));
  return changed.find((bean) => bean.enabled) ?? changed[0] ?? visible[0];
}

/** `row` is that of a file, where the twin is in the same import. */
export function twinReason(root: Bean, fields: readonly string[], row?: number): string {
  const { language } = root.tree;
  const titles = visibleOf(root, fields).map(({ title }) => title);
  const values = { row: String(row), fields: titles.join(', ') };
  if (fields.length > 1 && titles.length === fields.length)
    return say(
      language,
      row === undefined
        ? 'Another record already has this combination of {fields}'
        : 'Row {row} has this combination of {fields} too',
      values,
    );
  return say(
    language,
    row === undefined ? 'Another record already has this value' : 'Row {row} has this value too',
    values,
  );
}

/** Why a record's unsaved values would be refused as twins, by field. It asks only about what the user can edit. */
export async function findTwins(session: Session, root: Bean): Promise<Record<string, string>> {
  const { name, unique = [] } = session.catalog.of(root.object!).table;
  const move = moveOf(session, root.object!);
  const asked = unique.flatMap((rule) => {
    const claim = claimOf(rule, move.after);
    if (claim === undefined || claim === claimOf(rule, move.before)) return [];
    const edited = visibleOf(root, rule.fields).filter((bean) => bean.enabled && isChanged(move, bean));
    return edited.length > 0 ? [{ rule, edited, reason: twinReason(root, rule.fields) }] : [];
  });
  const reasons: Record<string, string> = {};
  for (const { rule, edited, reason } of asked) {
    const [isTaken] = await session.store.areTaken!(name, rule, [move.after]);
    for (const { path } of isTaken ? edited : []) reasons[path] ??= reason;
  }
  return reasons;
}
