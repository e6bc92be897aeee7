import { addressText, fieldOf, linksIn } from '../../data/records/stored-values.ts';
import { getAll } from '../../data/session/fetch-closure.ts';
import { ownRevisions } from '../../data/session/reused-keys.ts';
import type { Data, Revision } from '../../data/store.ts';
import { findBean, rootOf } from '../../model/elements/bean-tree.ts';
import type { Bean } from '../../model/elements/bean.ts';
import { fieldsOf } from '../../model/elements/presentation.ts';
import { say } from '../../model/text/language.ts';
import { inWords } from '../../model/text/words.ts';
import { Workspace } from '../work/workspace.ts';
import type { Draft } from './draft.ts';
import { summaryOf } from './summary.ts';

declare module '../screen/screen-state.ts' {
  interface DialogKinds {
    history: { draft: Draft };
  }
}

export interface FieldChange {
  path: string;
  title: string;
  before: string;
  after: string;
}

export interface HistoryEntry {
  revision: Revision;
  what: string;
  fields: FieldChange[];
}

/** Of two lists of rows, only the rows that differ are of interest. */
function withoutCommonLines(before: string, after: string): [string, string] {
  const [old, fresh] = [new Set(before.split('\n')), new Set(after.split('\n'))];
  const only = (lines: Set<string>, others: Set<string>): string =>
    [...lines].filter((line) => !others.has(line)).join('\n');
  return only(old, fresh) || only(fresh, old) ? [only(old, fresh), only(fresh, old)] : [before, after];
}

function differences(before: Bean | undefined, after: Bean | undefined, prefix = ''): FieldChange[] {
  const bean = (after ?? before)!;
  if (bean.isContainer && before?.held && after?.held) {
    const stored = fieldsOf(after).filter(({ member }) => member.stored);
    return stored.flatMap((child) =>
      differences(findBean(before, child.name), child, `${prefix}${bean.title}: `),
    );
  }
  const texts = [before, after].map((each) => (each ? summaryOf(each) : '')) as [string, string];
  if (texts[0] === texts[1] && (bean.member.options.widget !== 'password' || before?.get() === after?.get()))
    return [];
  const [old, fresh] = bean.kind === 'table' ? withoutCommonLines(...texts) : texts;
  return [{ path: bean.path, title: prefix + bean.title, before: old, after: fresh }];
}

export async function revisionsOf({ work, entity, key }: Draft): Promise<readonly Revision[]> {
  return ownRevisions(await work.runtime.store.history({ table: entity.name, key: key! }));
}

/** Revisions of a draft's record, in words. Hidden and private fields are left out. */
export async function describeRevisions(
  draft: Draft,
  revisions: readonly Revision[],
): Promise<HistoryEntry[]> {
  const { entity, root } = draft;
  const { language } = root.tree;
  const { session } = new Workspace(draft.work.runtime);
  const links = revisions.flatMap(({ before, after }) =>
    [before, after].flatMap((data) => linksIn(data, entity.table.columns)),
  );
  await session.load(
    await getAll(session.reader, [...new Map(links.map((link) => [addressText(link), link])).values()]),
  );
  const rootWith = (data: Data): Bean =>
    rootOf(root.shape!, session.detached(entity, { ...data, $type: root.shape!.name }), language);
  const entries: HistoryEntry[] = [];
  for (const revision of revisions) {
    const { type, note, before, after } = revision;
    const [old, fresh] = [rootWith(before), rootWith(after)];
    const side = (from: Bean, data: Data, name: string): Bean | undefined =>
      fieldOf(data, name) === undefined ? undefined : findBean(from, name);
    const names = fieldsOf(root)
      .filter(({ member }) => member.stored)
      .map(({ name }) => name)
      .filter((name) => Object.hasOwn(type === 'delete' ? before : after, name));
    const action = note.action && (findBean(root, note.action)?.title ?? say(language, inWords(note.action)));
    entries.push({
      revision,
      what: action ?? say(language, { insert: 'Created', update: 'Edited', delete: 'Deleted' }[type]),
      fields: names.flatMap((name) => differences(side(old, before, name), side(fresh, after, name))),
    });
  }
  return entries;
}
