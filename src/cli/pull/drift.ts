/** Where classes and their database have come apart, with what `pull` would write for that which is new. */
import type { Catalog } from '../../data/catalog.ts';
import type { Finding } from '../../model/checks/finding.ts';
import { itemType } from '../../model/facts/shape.ts';
import { driftOf, isForeign, mapEntities } from '../../stores/sql/foreign/mapping.ts';
import type { DatabaseInfo, TableInfo } from '../../stores/sql/foreign/schema/description.ts';
import { planEntities } from './plan/entities.ts';
import { columnsOf, type EntityPlan, type Field } from './plan/plan.ts';
import { isReadable } from './plan/selection.ts';
import { Imports, printable, quoted } from './print/code.ts';
import { entityFile } from './print/entity-file.ts';
import { fieldLines } from './print/field-lines.ts';
import { valueCodeOf } from './print/values.ts';
import { declarationFor } from './sources.ts';

type Mapping = ReturnType<typeof mapEntities>['mappings'][number];

/** More new tables than this are only named. */
const classesShown = 3;

const withLines = (text: string, lines: readonly string[]): string =>
  [printable(text), ...lines.map((line) => line && `    ${line}`)].join('\n');

const warning = (id: Finding['id'], className: string, message: string, place?: string): Finding => ({
  id,
  severity: 'warning',
  className,
  message,
  place,
});

/** The lines of a reference or a list, where its target has a class, under the name that this class has. */
function linkLines(field: Field, owner: EntityPlan, mappings: readonly Mapping[]): string[] | undefined {
  if (field.kind === 'value') return undefined;
  const className = mappings.find(({ table }) => table === field.target.table)?.entity.shape.name;
  if (className === undefined) return undefined;
  const renamed = { ...field, target: { ...field.target, className } };
  return fieldLines(renamed, { owner, imports: new Imports(), hasDigits: false }, false);
}

function newColumns(
  catalog: Catalog,
  info: DatabaseInfo,
  plans: readonly EntityPlan[],
  mappings: readonly Mapping[],
): Finding[] {
  return driftOf(catalog, info).unmapped.flatMap(({ entity, table, column }) => {
    const plan = plans.find((each) => each.table === table);
    const field = plan?.fields.find((each) => columnsOf(each).includes(column));
    if (!column.may.read || (plan && !field)) return [];
    const { shape } = mappings.find((each) => each.entity.name === entity)!.entity;
    const taken = shape.members.map(({ name }) => name);
    const link = field && !taken.includes(field.name) ? linkLines(field, plan!, mappings) : undefined;
    const text = `The column ${table.id}.${column.name} has no field. Add:`;
    return warning(
      'unmapped-column',
      entity,
      withLines(text, link ?? declarationFor(table, column, taken)),
      shape.place,
    );
  });
}

/** Fields that still work, but not for all that their columns may now hold. */
function narrowFields({ entity, table, fields }: Mapping): Finding[] {
  const { name, shape } = entity;
  return fields.flatMap((field) => {
    const declared = shape.fields.find((each) => each.name === field.name)?.type;
    if (field.kind !== 'value' || !declared) return [];
    const [{ column }, type] = [field.reading, itemType(declared)];
    const missing =
      type.kind === 'enum'
        ? column.labels?.filter((label) => !type.options.some(({ value }) => value === label))
        : [];
    const isRounded = type.kind === 'number' && /^(Decimal|bigint)/.test(valueCodeOf(column, false).type);
    if (!missing?.length && !isRounded) return [];
    const what = isRounded
      ? `is of the type ${column.declaredType}`
      : `may also hold ${missing!.map(quoted).join(', ')}`;
    const text = `The column ${table.id}.${column.name} ${what}. A new pull would write:`;
    return warning(
      'database-drift',
      `${name}.${field.name}`,
      withLines(text, declarationFor(table, column)),
      shape.place,
    );
  });
}

function newJoinTables(
  plans: readonly EntityPlan[],
  mappings: readonly Mapping[],
  used: ReadonlySet<TableInfo>,
): Finding[] {
  return mappings.flatMap(({ entity, table }) => {
    const plan = plans.find((each) => each.table === table);
    return (plan?.fields ?? []).flatMap((field) => {
      if (field.kind !== 'list' || used.has(field.join.table)) return [];
      const lines = linkLines(field, plan!, mappings);
      const text = `The join table ${field.join.table.id} has no list. Add:`;
      return lines ? warning('unmapped-table', entity.name, withLines(text, lines), entity.shape.place) : [];
    });
  });
}

function newTables(plans: readonly EntityPlan[], used: ReadonlySet<TableInfo>): Finding[] {
  const schemas = new Set([...used].map(({ schema }) => schema));
  const added = plans.filter(({ table }) => !used.has(table) && schemas.has(table.schema));
  if (added.length > classesShown) {
    const names = added.map(({ table }) => table.id).join(', ');
    const text = `${added.length} tables have no class: ${names}. \`beanpath pull\` writes them.`;
    return [warning('unmapped-table', 'The database', printable(text))];
  }
  return added.map((plan) => {
    const text = `The table ${plan.table.id} has no class. Run \`beanpath pull\`, or add ${plan.file}:`;
    return warning(
      'unmapped-table',
      plan.className,
      withLines(text, entityFile(plan).text.trimEnd().split('\n')),
    );
  });
}

export function driftFindings(catalog: Catalog, info: DatabaseInfo): Finding[] {
  const { mappings, faults } = mapEntities(catalog.entities.filter(isForeign), info);
  const plans = info.tables.some(isReadable) ? planEntities(info, {}, () => undefined) : [];
  const joinTables = mappings.flatMap(({ fields }) =>
    fields.flatMap((field) => (field.kind === 'through' ? field.table : [])),
  );
  const used = new Set([...mappings.map(({ table }) => table), ...joinTables]);
  const errors = faults.map((fault): Finding => {
    const [subject = '', ...rest] = fault.split(': ');
    const place = catalog.entities.find(({ name }) => name === subject.split('.')[0])?.shape.place;
    return {
      id: 'database-drift',
      severity: 'error',
      className: subject,
      message: printable(rest.join(': ')),
      place,
    };
  });
  return [
    ...errors,
    ...mappings.flatMap(narrowFields),
    ...newColumns(catalog, info, plans, mappings),
    ...newJoinTables(plans, mappings, used),
    ...newTables(plans, used),
  ];
}
