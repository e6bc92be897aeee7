import { invalid } from '../../app/work/apply-values.ts';
import { givenJson } from '../../app/work/given-json.ts';
import { listFor } from '../../app/work/list-edits.ts';
import type { Workspace } from '../../app/work/workspace.ts';
import { fieldOf, groupBy, isData, isList, sameStored } from '../../data/records/stored-values.ts';
import type { Stored } from '../../data/store.ts';
import type { Bean } from '../../model/elements/bean.ts';
import { itemType, type Shape } from '../../model/facts/shape.ts';
import { choicesOf, emptyValue, heldValues } from '../../model/rules/choices.ts';
import { editableJson } from '../../model/rules/inputs.ts';
import { decimalText } from '../../model/values/decimal-text.ts';
import { isFaithful } from '../../model/values/number-text.ts';
import type { Key } from '../../model/values/record-key.ts';
import { Mask } from '../reading/mask.ts';
import type { UserAccess } from '../reading/user-access.ts';

export const isKey = (value: unknown): value is Key =>
  isList(value) ? value.every(isKey) : ['string', 'number', 'bigint'].includes(typeof value);

/** Whether a value holds a tag, by which it could ask for an object of any class. */
const hasTag = (value: Stored): boolean =>
  isList(value)
    ? value.some(hasTag)
    : isData(value) &&
      Object.entries(value).some(
        ([name, inner]) => name.startsWith('$') || name === '__proto__' || hasTag(inner),
      );

function readDigits(bean: Bean, given: Stored): string {
  if (typeof given === 'number' && !isFaithful(given))
    throw invalid(bean, 'Write a number of more than 15 digits as text');
  const digits = typeof given === 'object' ? undefined : decimalText(given as string);
  if (digits === undefined) throw invalid(bean);
  return digits;
}

async function readRecords(
  bean: Bean,
  items: readonly Stored[],
  target: Shape,
  access: UserAccess,
  work: Workspace,
): Promise<unknown[]> {
  const { session } = work;
  const addresses = items.map((item) => {
    const [name, key] = isData(item) ? [item.$entity, item.$key] : [target.entity!.name, item];
    const entity = session.catalog.candidatesFor(target).find((each) => each.name === name);
    if (!entity || !isKey(key)) throw invalid(bean);
    return { entity, key };
  });
  const records = new Map<unknown, object | undefined>();
  for (const [entity, group] of groupBy(addresses, (each) => each.entity)) {
    const found = await session.getMany(
      entity,
      group.map(({ key }) => key),
    );
    group.forEach((address, index) => records.set(address, found[index]));
  }
  const held = new Set(heldValues(bean.member.type, bean.get()));
  return addresses.map((address) => {
    const record = records.get(address);
    if (record && (held.has(record) || access.sees(record, work))) return record;
    throw invalid(bean, 'Pick one of the listed values');
  });
}

/** A part that is picked is never built from a request. It is found among the choices, by what the user can see of it. */
async function readPicked(
  bean: Bean,
  items: readonly Stored[],
  target: Shape,
  access: UserAccess,
  work: Workspace,
): Promise<unknown[]> {
  const mask = new Mask(access, work);
  const candidates = [...heldValues(bean.member.type, bean.get()), ...(await choicesOf(bean))].filter(
    Boolean,
  ) as object[];
  const seen = candidates.map((choice) => mask.fields(work.session.encoder.fields(choice, target), target));
  return items.map((item) => {
    const index = seen.findIndex(
      (fields) =>
        isData(item) && Object.keys(fields).every((name) => sameStored(fields[name], fieldOf(item, name))),
    );
    if (index < 0) throw invalid(bean, 'Pick one of the listed values');
    return candidates[index];
  });
}

/** The value that a request gives for an element. Whether it is valid is for the rules to say. */
export async function readValue(
  bean: Bean,
  given: Stored,
  access: UserAccess,
  work: Workspace,
): Promise<unknown> {
  const { type } = bean.member;
  if (given === null) return emptyValue(type);
  const json = editableJson(bean);
  if (json) return givenJson(bean, given, json);
  if (type.kind === 'list' && !isList(given)) throw invalid(bean);
  const [item, items] = [itemType(type), type.kind === 'list' ? (given as Stored[]) : [given]];
  const readPlain = (each: Stored): unknown => {
    if (hasTag(each)) throw invalid(bean);
    const kind = item.kind === 'custom' ? item.codec.storedAs : item.kind;
    if (kind === 'decimal' && each !== null) return work.session.decoder.value(readDigits(bean, each), item);
    const isDigits = (typeof each === 'string' && /^-?\d{1,100}$/.test(each)) || Number.isSafeInteger(each);
    const value =
      kind === 'bigint' && isDigits
        ? BigInt(each as string)
        : kind === 'instant' && typeof each === 'string' && /^\d{4}-\d\d-\d\dT.*(Z|[+-]\d\d:\d\d)$/.test(each)
          ? new Date(each)
          : each;
    return item.kind === 'custom' ? work.session.decoder.value(value, item) : value;
  };
  const values =
    item.kind !== 'object'
      ? items.map(readPlain)
      : await (item.shape().entity ? readRecords : readPicked)(bean, items, item.shape(), access, work);
  return type.kind === 'list' ? listFor(bean, values) : values[0];
}
