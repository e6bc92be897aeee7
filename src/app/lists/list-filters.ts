import type { FilterTests, FilterValue } from '../../data/query.ts';
import type { Store, Stored } from '../../data/store.ts';
import type { Bean } from '../../model/elements/bean.ts';
import { valueText } from '../../model/elements/labels.ts';
import { itemType, type Member, shapeIn, type ValueType } from '../../model/facts/shape.ts';
import type { Key } from '../../model/values/record-key.ts';
import { ask, fieldFor } from '../forms/ask-values.ts';
import type { Screen } from '../screen/screen.ts';
import type { Workspace } from '../work/workspace.ts';
import type { Filter } from './list-criteria.ts';
import type { ListPageModel } from './list-page-model.ts';

const presence: ValueType = {
  kind: 'enum',
  optional: true,
  options: [
    { value: false, name: 'Filled in' },
    { value: true, name: 'Empty' },
  ],
};
const titles = { in: 'Is one of', contains: 'Contains', gte: 'From', lte: 'Up to', empty: 'Value is' };

/** An input for each test that suits a property's type. */
export function fieldsFor(bean: Bean, { basic }: Store, initial: Record<string, unknown> = {}): Member[] {
  const { type, format } = bean.member;
  const item = itemType(type);
  const field = (test: keyof typeof titles, of: ValueType): Member =>
    fieldFor(
      test,
      { ...of, optional: true, nullable: false },
      { format, initial: initial[test], marks: { Title: [titles[test]], BeanPathEndPoint: [] } },
    );
  const options =
    item.kind === 'boolean' ? [{ value: true }, { value: false }] : item.kind === 'enum' && item.options;
  const byType = options
    ? [field('in', { kind: 'list', item: { kind: 'enum', options } })]
    : item.kind === 'object'
      ? [field('in', { kind: 'list', item }), field('contains', { kind: 'string' })]
      : item.kind === 'string'
        ? [field('contains', item)]
        : [field('gte', item), field('lte', item)];
  const mayBeEmpty = type.optional || type.nullable || type.kind === 'list' || item.kind === 'string';
  const all = mayBeEmpty ? [...byType, field('empty', presence)] : byType;
  return all.filter(
    ({ name }) =>
      !basic || (type.kind !== 'list' && !bean.parent!.parent && basic.tests.includes(name as 'in')),
  );
}

/** A filter's values as the user knows them: records in place of their keys. */
async function valuesOf({ bean, tests }: Filter, { session }: Workspace): Promise<Record<string, unknown>> {
  const type = itemType(bean.member.type);
  const target = shapeIn(type)?.entity;
  if (target && tests.in) await session.getMany(session.catalog.get(target.name), tests.in as Key[]);
  const read = (value: FilterValue | undefined): unknown =>
    value === undefined ? undefined : session.decoder.value(value as Stored, type);
  return { ...tests, in: tests.in?.map(read), gte: read(tests.gte), lte: read(tests.lte) };
}

export async function filterText(screen: Screen, filter: Filter): Promise<string> {
  const { member, tree } = filter.bean;
  const values = await valuesOf(filter, screen.newWorkspace());
  const text = (test: string): string =>
    valueText(values[test], itemType(member.type), tree.language, member.format);
  const { contains, empty } = filter.tests;
  const parts = [
    text('in'),
    contains && `“${contains}”`,
    text('gte') && `≥ ${text('gte')}`,
    text('lte') && `≤ ${text('lte')}`,
    empty !== undefined && screen.say(empty ? 'Empty' : 'Filled in'),
  ];
  return parts.filter(Boolean).join(', ');
}

export function setFilter(page: ListPageModel, bean: Bean, tests: FilterTests = {}): void {
  const others = page.state.getState().view.filters.filter((filter) => filter.bean.path !== bean.path);
  page.change({ filters: Object.keys(tests).length > 0 ? [...others, { bean, tests }] : others });
}

/** Opens the dialog in which the filter on one property is set. */
export async function editFilter(page: ListPageModel, bean: Bean, title: string): Promise<void> {
  const { screen } = page;
  const work = screen.newWorkspace();
  const current = page.state.getState().view.filters.find((filter) => filter.bean.path === bean.path);
  const fields = fieldsFor(bean, screen.runtime.store, current ? await valuesOf(current, work) : {});
  ask(
    screen,
    { title: screen.say('Filter by {name}', { name: title }), confirm: screen.say('Apply'), fields, work },
    (values) => {
      const given = fields.filter(
        ({ name }) => values[name] !== undefined && (values[name] as unknown[]).length !== 0,
      );
      setFilter(
        page,
        bean,
        Object.fromEntries(
          given.map(({ name, type }) => [name, work.session.encoder.value(values[name], type, name)]),
        ),
      );
    },
  );
}
