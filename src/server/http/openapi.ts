import { limits } from '../../app/remote/protocol.ts';
import type { EntityType } from '../../data/catalog.ts';
import { rootOf } from '../../model/elements/bean-tree.ts';
import type { Bean } from '../../model/elements/bean.ts';
import { tooltipOf } from '../../model/elements/presentation.ts';
import type { JsonSchema } from '../../model/facts/facts.ts';
import { isQueryable, itemType, shapeIn, type ValueType } from '../../model/facts/shape.ts';
import { isBytes } from '../../model/values/custom-types.ts';
import type { UserAccess } from '../reading/user-access.ts';

type Schema = Record<string, unknown>;

const objectOf = (properties: Schema, more: Schema = {}): Schema => ({ type: 'object', properties, ...more });
const listOf = (items: Schema): Schema => ({ type: 'array', items });
const named = (name: string): Schema => ({ $ref: `#/components/schemas/${name}` });
const json = (schema: Schema): Schema => ({ content: { 'application/json': { schema } } });
const [text, integer] = [{ type: 'string' }, { type: 'integer' }];
const tagged = (tag: string, plain: Schema): Schema => ({ anyOf: [objectOf({ [tag]: text }), plain] });

const scalars: Partial<Record<ValueType['kind'] | 'decimal', Schema>> = {
  string: text,
  number: { type: 'number' },
  boolean: { type: 'boolean' },
  day: { type: 'string', format: 'date' },
  decimal: { type: 'string', format: 'decimal', pattern: '^-?\\d+(\\.\\d+)?$' },
  bigint: tagged('$bigint', { type: 'string', pattern: '^-?\\d+$' }),
  instant: tagged('$date', { type: 'string', format: 'date-time' }),
  file: objectOf({ $file: { type: 'string', contentEncoding: 'base64' }, name: text, type: text }),
};

/** A reply holds a map, or an object with a key that starts with `$`, as pairs. A request may too. */
function jsonFor(schema: JsonSchema): Schema {
  const { anyOf, prefixItems, items, properties, additionalProperties: values } = schema;
  const plain = {
    ...schema,
    anyOf: anyOf?.map(jsonFor),
    prefixItems: prefixItems?.map(jsonFor),
    items: items && jsonFor(items),
    properties:
      properties &&
      Object.fromEntries(Object.entries(properties).map(([name, each]) => [name, jsonFor(each)])),
    additionalProperties: values && jsonFor(values),
  };
  if (schema.type !== 'object' || !values) return plain;
  const tag = schema['x-map'] ? '$map' : '$object';
  return {
    anyOf: [
      plain,
      objectOf({ [tag]: listOf({ type: 'array', minItems: 2, maxItems: 2 }) }, { required: [tag] }),
    ],
  };
}

function schemaOf(bean: Bean, type: ValueType = bean.member.type): Schema {
  if (type.optional || type.nullable)
    return { anyOf: [schemaOf(bean, { ...type, optional: false, nullable: false }), { type: 'null' }] };
  if (type.kind === 'unknown' && type.json) return jsonFor(type.json);
  if (type.kind === 'string' && type.clock)
    return { ...text, format: type.clock.hasDay ? 'date-time-local' : 'time-local' };
  if (type.kind === 'list') return listOf(schemaOf(bean, type.item));
  if (type.kind === 'enum') return { enum: type.options.map(({ value }) => value) };
  if (isBytes(type)) return { type: 'string', contentEncoding: 'base64' };
  if (type.kind === 'custom') return scalars[type.codec.storedAs ?? 'string']!;
  const target = shapeIn(type)?.entity;
  return target
    ? { description: `The key of a record of ${target.name}` }
    : type.kind === 'object'
      ? membersOf(bean)
      : (scalars[type.kind] ?? {});
}

function membersOf(holder: Bean): Schema {
  const shown = holder.children.filter(
    (bean) => bean.role !== 'action' && bean.visible && (isQueryable(bean.member) || bean.member.writable),
  );
  return objectOf(
    Object.fromEntries(
      shown.map((bean) => [
        bean.name,
        {
          title: bean.title,
          description: tooltipOf(bean),
          readOnly: !bean.enabled || undefined,
          ...schemaOf(bean),
        },
      ]),
    ),
  );
}

function operation(summary: string, result: Schema, body?: Schema, parameters: Schema[] = []): Schema {
  const once = body
    ? [
        {
          name: 'Idempotency-Key',
          in: 'header',
          schema: text,
          description: 'A request that is repeated with the same key takes effect once',
        },
      ]
    : [];
  return {
    summary,
    parameters: [...parameters, ...once],
    requestBody: body && json(body),
    responses: {
      200: { description: 'Done', ...json(result) },
      default: { description: 'Refused; nothing has changed', ...json(named('bp.Error')) },
    },
  };
}

function fileRoute(parameters: Schema[]): Schema {
  const path = {
    name: 'path',
    in: 'path',
    required: true,
    schema: text,
    description: 'Such as `scan`, or `lines.0.photo`',
  };
  const { responses, ...get } = operation('Download a file', {});
  const bytes = { description: 'The bytes of the file', content: { 'application/octet-stream': {} } };
  return {
    parameters: [...parameters, path],
    get: { ...get, responses: { ...(responses as Schema), 200: bytes } },
  };
}

const holdsFiles = (holder: Bean): boolean =>
  holder.children.some(
    (bean) =>
      bean.member.stored &&
      bean.visible &&
      (itemType(bean.member.type).kind === 'file' ||
        (!shapeIn(bean.member.type)?.entity && holdsFiles(bean))),
  );

function pathsOf({ name }: EntityType, root: Bean): [string, Schema][] {
  const row = objectOf({ key: {}, version: integer, label: text, data: named(name) });
  const done = objectOf({ record: row, effects: listOf({ type: 'object' }) });
  const edit = { version: integer, values: named(name) };
  const inQuery = (parameter: string, schema: Schema, description: string): Schema => ({
    name: parameter,
    in: 'query',
    schema,
    description,
  });
  const parameters = [
    {
      name: 'key',
      in: 'path',
      required: true,
      schema: text,
      description: 'The parts of a composite key are joined by commas',
    },
  ];
  const criteria = [
    inQuery('q', text, 'One phrase to search for'),
    inQuery('words', text, 'Words to search for, in any order'),
    inQuery('filter', text, 'JSON, such as {"price":{"gte":5}}'),
  ];
  const aggregating = [
    ...criteria,
    inQuery('by', text, 'Paths joined by commas, such as customer.country,day:month'),
    inQuery('values', text, 'JSON, such as {"revenue":{"sum":"total"}}. By default a count'),
    inQuery('timeZone', text, 'In which instants fall on their days. By default UTC'),
  ];
  const listing = [
    ...criteria,
    inQuery('sort', text, 'Paths joined by commas, with a minus for descending order'),
    inQuery('offset', integer, 'By default 0'),
    inQuery('limit', { ...integer, maximum: limits.pageSize }, 'By default 50'),
  ];
  const actions = root.branch
    .filter((bean) => bean.role === 'action' && bean.enabled)
    .map((bean): [string, Schema] => {
      const post = operation(
        bean.title,
        done,
        objectOf({ args: membersOf(bean), ...(!bean.member.static && edit) }),
      );
      return bean.member.static
        ? [`/records/${name}/actions/${bean.name}`, { post }]
        : [`/records/${name}/{key}/actions/${bean.name}`, { parameters, post }];
    });
  return [
    [
      `/records/${name}`,
      {
        get: operation('List', objectOf({ rows: listOf(row), total: integer }), undefined, listing),
        post: operation('Create', done, objectOf({ values: named(name) })),
      },
    ],
    [
      `/records/${name}/{key}`,
      {
        parameters,
        get: operation('Read', row),
        patch: operation('Change', done, objectOf(edit)),
        delete: operation('Delete', done, undefined, [
          inQuery('version', integer, 'Refuses if the record has another'),
        ]),
      },
    ],
    [`/records/${name}/{key}/history`, { parameters, get: operation('History', listOf({ type: 'object' })) }],
    [
      `/aggregates/${name}`,
      {
        get: operation(
          'Aggregate',
          objectOf({ groups: listOf(objectOf({ by: listOf({}) })) }),
          undefined,
          aggregating,
        ),
      },
    ],
    ...(holdsFiles(root)
      ? [[`/records/${name}/{key}/files/{path}`, fileRoute(parameters)] as [string, Schema]]
      : []),
    ...actions,
  ];
}

/** The OpenAPI description of what one user may read and do. */
export function describeApi(access: UserAccess, basePath: string): Schema {
  const { catalog, title } = access.runtime;
  const roots = catalog.entities
    .filter((entity) => access.mayRead(entity))
    .map((entity) => [entity, rootOf(entity.shape, undefined, access.language)] as const);
  return {
    openapi: '3.1.0',
    info: { title, version: '1' },
    servers: [{ url: basePath || '/' }],
    paths: Object.fromEntries(roots.flatMap(([entity, root]) => pathsOf(entity, root))),
    components: {
      schemas: {
        ...Object.fromEntries(roots.map(([{ name }, root]) => [name, membersOf(root)])),
        'bp.Error': objectOf({ error: objectOf({ type: text, message: text, path: text, reason: text }) }),
      },
    },
  };
}
