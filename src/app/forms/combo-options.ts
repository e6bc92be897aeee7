import { labelPath } from '../../data/query.ts';
import { groupBy } from '../../data/records/stored-values.ts';
import type { Bean } from '../../model/elements/bean.ts';
import { labelOf, valueText } from '../../model/elements/labels.ts';
import { shapeOfObject } from '../../model/facts/class-shape.ts';
import { itemType, shapeIn } from '../../model/facts/shape.ts';
import { choicesOf, searchesItself } from '../../model/rules/choices.ts';
import { fold } from '../../model/text/fold.ts';
import { isAbsent } from '../../model/values/live-values.ts';
import { entityOf, storedKeys } from '../../model/values/record-key.ts';
import type { Workspace } from '../work/workspace.ts';

export interface Option {
  value: unknown;
  /** Empty for the empty choice. */
  label: string;
  /** Tells records of one label apart. */
  detail?: string;
}

export interface Options {
  options: Option[];
  /** How many more there are than are listed. */
  more: number;
}

const listedRecords = 30;
const listedChoices = 200;

export function optionOf(bean: Bean, value: unknown): Option {
  return {
    value,
    label: valueText(value, itemType(bean.member.type), bean.tree.language, bean.member.format),
  };
}

/** The first record that a record refers to, and its key. */
export function detailOf(record: object): string {
  const referred = shapeOfObject(record)
    .members.filter(({ stored, marks }) => stored && !marks.Hidden)
    .map((member): unknown => Reflect.get(record, member.name))
    .find(entityOf);
  return [referred ? labelOf(referred) : [], [storedKeys.get(record) ?? []].flat().join(', ')]
    .flat()
    .join(' · ');
}

function withDetails(options: Option[]): Option[] {
  const byLabel = groupBy(options, ({ label }) => label);
  return options.map((option) =>
    byLabel.get(option.label)!.length > 1 && entityOf(option.value)
      ? { ...option, detail: detailOf(option.value as object) }
      : option,
  );
}

/** What a combo box offers for a search text: its choices or, for a plain reference, records from the store. */
export async function findOptions(bean: Bean, work: Workspace, search: string): Promise<Options> {
  const text = search.trim();
  const target = bean.rules.choice ? undefined : shapeIn(bean.member.type);
  const entities = target ? work.runtime.catalog.candidatesFor(target) : [];
  const choices = (await work.scope.run(() => choicesOf(bean, text || undefined))).filter(
    (value) => !(text && isAbsent(value)),
  );
  if (entities.length > 0) {
    const pages = await Promise.all(
      entities.map(async (entity) => {
        // The label is what the user sees and types, so records that match by it come first.
        const query = work.session.storeQuery(entity, {
          search: text,
          sort: labelPath,
          limit: listedRecords,
        });
        const byLabel = await work.session.store.find(entity.name, {
          ...query,
          search: query.search && { text, paths: [] },
        });
        const { rows, total } =
          byLabel.total > 0 || !text ? byLabel : await work.session.store.find(entity.name, query);
        return { total, objects: await work.session.load(rows.map((row) => ({ table: entity.name, row }))) };
      }),
    );
    const records = pages.flatMap((page) => page.objects);
    const total = pages.reduce((sum, page) => sum + page.total, 0);
    return {
      options: withDetails([...choices.filter(isAbsent), ...records].map((value) => optionOf(bean, value))),
      more: total - records.length,
    };
  }
  const all = choices.map((value) => optionOf(bean, value));
  const matching = searchesItself(bean) ? all : all.filter(({ label }) => fold(label).includes(fold(text)));
  return {
    options: withDetails(matching.slice(0, listedChoices)),
    more: Math.max(0, matching.length - listedChoices),
  };
}
