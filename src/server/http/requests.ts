/** The forms that request bodies must have. */
import * as z from 'zod';
import { fileLimits } from '../../app/files/formats/sheet.ts';
import { limits } from '../../app/remote/protocol.ts';
import { isData } from '../../data/records/stored-values.ts';
import type { Data, Stored } from '../../data/store.ts';
import type { Key } from '../../model/values/record-key.ts';
import { isKey } from '../writing/read-value.ts';
import { HttpRefusal } from './fault.ts';

const name = z
  .string()
  .max(200)
  .regex(/^[^\0]*$/);
const key = z.custom<Key>(isKey, 'Expected a key');
const stored = z.custom<Stored>((value) => value !== undefined);
const values = z.custom<Data>(isData, 'Expected an object').optional();
const path = z.array(name).max(limits.nesting);
const steps = z.array(z.union([name, z.int().min(0)])).max(limits.nesting);
const searchText = z.string().max(1000);
const version = z.int().optional();

const subject = z.strictObject({
  entity: name.optional(),
  key: key.optional(),
  version,
  type: name.optional(),
  isStatic: z.boolean().optional(),
  service: name.optional(),
  seal: z.string().optional(),
});

const condition = z.discriminatedUnion('test', [
  z.strictObject({ path, test: z.literal('in'), values: z.array(stored) }),
  z.strictObject({ path, test: z.enum(['lt', 'lte', 'gt', 'gte']), value: stored }),
  z.strictObject({ path, test: z.literal('contains'), value: searchText }),
  z.strictObject({ path, test: z.literal('empty'), value: z.boolean() }),
]);

export const requests = {
  signIn: z.strictObject({ email: name, password: z.string().max(1000) }),
  get: z.strictObject({ entity: name, keys: z.array(key).max(limits.pageSize) }),
  find: z.strictObject({
    entity: name,
    filter: z.array(condition).max(20).optional(),
    search: z.strictObject({ text: searchText, paths: z.array(path).max(500) }).optional(),
    sort: z
      .array(z.strictObject({ path, descending: z.boolean().optional() }))
      .max(10)
      .optional(),
    offset: z.int().min(0).default(0),
    limit: z.int().min(0).max(limits.pageSize).default(50),
  }),
  history: z.strictObject({ entity: name, key }),
  run: z.strictObject({
    subject,
    values,
    action: steps.min(1).optional(),
    args: values,
    remove: z.boolean().optional(),
  }),
  ask: z.strictObject({
    subject,
    values,
    args: values,
    at: steps.min(1),
    rule: z.enum(['validate', 'choice', 'default', 'hide', 'disable', 'title', 'tooltip']),
    value: stored.optional(),
    search: searchText.optional(),
  }),
  import: z.strictObject({
    target: name,
    commit: z.boolean().optional(),
    rows: z.array(z.strictObject({ number: z.int(), values: values.unwrap() })).max(fileLimits.rows),
  }),
  undo: z.strictObject({ id: name }),
  edit: z.strictObject({ version, values, args: values }),
};

export const listRequest = requests.find.extend({ columns: z.array(name).max(fileLimits.columns) });

export function parse<Schema extends z.ZodType>(schema: Schema, body: unknown): z.output<Schema> {
  const { data, error } = schema.safeParse(body);
  if (!error) return data;
  const [{ path: where, message }] = error.issues as [z.core.$ZodIssue];
  throw new HttpRefusal(400, 'The request is malformed at `{where}`: {message}', {
    where: where.join('.'),
    message,
  });
}
