import { temporaryDatabases } from '../src/server/fixtures/databases.ts';
import { loadOddities } from '../src/stores/sql/foreign/fixtures/oddities.ts';
import { lacksSamples, loadSample, runOn, samples } from '../src/stores/sql/foreign/fixtures/samples.ts';
import { expect, heading, test } from './browsing.ts';
import { serve } from './serving.ts';

let databases;
test.beforeAll(() => void (databases = temporaryDatabases()));
test.afterAll(() => databases.stop());

/** What the samples' own triggers write. */
const triggeredColumns = ['last_update', 'fulltext'];

const quoted = (name) => `"${name.replaceAll('"', '""')}"`;

function inspector(location) {
  const isPostgres = location.includes('://');
  const ofUsers = "relnamespace::regnamespace::text !~ '^(pg_|information_schema)'";
  const schema = () =>
    runOn(
      location,
      isPostgres
        ? `select c.oid::regclass::text, attname, atttypid::int from pg_class c left join pg_attribute on attrelid = c.oid where ${ofUsers}
           union all select tgname, tgrelid::regclass::text, 0 from pg_trigger union all select conname, conrelid::regclass::text, 0 from pg_constraint order by 1, 2`
        : 'select sql, journal_mode from sqlite_master, pragma_journal_mode order by 1',
    );
  /** Every row of every table, as text. */
  async function rows() {
    const tables = await runOn(
      location,
      isPostgres
        ? `select oid::regclass::text as name from pg_class where relkind = 'r' and ${ofUsers}`
        : "select name from sqlite_master where type = 'table' and name not like 'sqlite%'",
    );
    const all = new Map(tables.map(({ name }) => [name, new Set()]));
    if (isPostgres) {
      const selects = tables.map(
        ({ name }, place) => `select ${place} as place, to_jsonb(t)::text as row from only ${name} t`,
      );
      // Long numbers keep their digits.
      for (const { place, row } of await runOn(location, selects.join(' union all ')))
        all.get(tables[place].name).add(row.replace(/(?<=": )-?[\d.]{16,}/g, '"$&"'));
    } else
      for (const [name, texts] of all)
        for (const row of await runOn(location, `select * from ${quoted(name)}`))
          texts.add(JSON.stringify(row));
    return all;
  }
  return { schema, rows };
}

/** For each table that differs: the rows that have gone, those that have come, and the columns in which a lone pair differs. */
function differences(before, after, entity) {
  return [...before].flatMap(([table, old]) => {
    const gone = [...old].filter((row) => !after.get(table).has(row)).map((row) => JSON.parse(row));
    const come = [...after.get(table)].filter((row) => !old.has(row)).map((row) => JSON.parse(row));
    if (gone.length + come.length === 0 || (entity === 'Film' && table === 'film_text')) return [];
    const differs = (column) => JSON.stringify(gone[0][column]) !== JSON.stringify(come[0]?.[column]);
    const columns = Object.keys(gone[0] ?? {}).filter(
      (column) => differs(column) && !triggeredColumns.includes(column),
    );
    return [{ gone: gone.length, come: come.length, columns: columns.map(loosely) }];
  });
}

const loosely = (name) => name.replace(/[^\p{L}\d]/gu, '').toLowerCase();

/** Another value of the same kind. A reference gets the next key. */
function otherThan(value, schema) {
  const { type, format } = schema.anyOf?.[0] ?? schema;
  if (schema.readOnly || value === null) return undefined;
  if (value.$date) return { $date: '2022-02-02T02:02:02.000Z' };
  if (format === 'date-time-local') return '2022-02-02T02:02:02';
  if (typeof value === 'number') return value + 1;
  if (typeof value === 'boolean') return !value;
  if (format === 'decimal') return String(Math.floor(Number(value)) + 1);
  const isText = type === 'string' && !format && !/^\d{4}-|^1 day|^192/.test(value);
  return isText ? `Z${value.slice(1, -1)}` : undefined;
}

async function tryWriting(send, { rows }, name, properties) {
  const [{ key, data } = {}] = (await send('GET', `${name}?limit=1`)).rows;
  if (!data) return {};
  const address = (of) => `${name}/${[of].flat(3).map(encodeURIComponent).join()}`;
  const fields = Object.keys(properties).filter((field) => field in data && field !== 'fulltext');
  const others = fields
    .map((field) => [field, otherThan(data[field], properties[field])])
    .filter(([, value]) => value !== undefined);
  const done = {};
  let before = await rows();
  for (const [field, value] of others) {
    const { error } = await send('PATCH', address(key), { values: { [field]: value } });
    // A key cannot be changed, nor a view, nor a column that others refer to.
    if (error) expect(error.type, `${name}.${field}: ${error.message}`).not.toBe('failed');
    if (error) continue;
    const after = await rows();
    const [{ columns, ...counts }, ...more] = differences(before, after, name);
    expect([counts, more], name).toEqual([{ gone: 1, come: 1 }, []]);
    // A generated column may follow.
    expect(
      columns.filter((column) => column !== 'total'),
      `${name}.${field}`,
    ).toHaveLength(field === 'lastUpdate' ? 0 : 1);
    [before, done.edited] = [after, field];
    break;
  }
  const values = Object.fromEntries(
    fields.filter((field) => !properties[field].readOnly).map((field) => [field, data[field]]),
  );
  for (const [field, value] of others) if (typeof value === 'string') values[field] = value.replace('Z', 'Y');
  for (;;) {
    const { error, record } = await send('POST', name, { values });
    if (error?.type === 'disabled' && error.path in values) delete values[error.path];
    else if (error) return { ...done, refusal: error.type };
    else {
      expect(differences(before, await rows(), name), name).toContainEqual({ gone: 0, come: 1, columns: [] });
      expect((await send('DELETE', address(record.key))).error, name).toBeUndefined();
      expect(differences(before, await rows(), name), name).toEqual([]);
      return { ...done, isCreated: true };
    }
  }
}

const cases = [
  ...Object.entries(samples).map(([name, { hasData }]) => ({
    name,
    hasData,
    isShared: true,
    load: () => loadSample(databases, name),
  })),
  ...['sqlite', 'postgres'].map((kind) => ({
    name: `oddities in ${kind}`,
    hasData: true,
    load: () => loadOddities(databases, kind),
  })),
];

for (const { name: sample, hasData, isShared, load } of cases)
  test(`${sample}: every list and a record of each open, and a write changes nothing else`, async ({
    folder,
    page,
  }) => {
    test.skip(Boolean(isShared) && lacksSamples, '../shared/data/databases is absent');
    test.setTimeout(600_000);
    const location = await load();
    const inspect = inspector(location);
    const schema = await inspect.schema();
    folder.write({ 'host.ts': "export const authenticate = () => ({ id: 'clerk' });" });
    expect(await folder.beanpath(`pull --db ${location}`)).toMatchObject({ code: 0 });
    const { url } = await serve(folder, 'domain/domain.ts', location, '--module', 'host.ts');
    const send = async (method, route, body) => {
      const headers = { 'content-type': 'application/json' };
      return (
        await fetch(`${url}api/records/${route}`, { method, headers, body: JSON.stringify(body) })
      ).json();
    };
    const { components } = await (await fetch(`${url}api/openapi.json`)).json();
    const entities = Object.entries(components.schemas).filter(([name]) => !name.includes('.'));
    const failures = [];
    page.on(
      'response',
      (response) =>
        response.status() >= 400 &&
        failures.push(`${page.url()}: ${response.url()} ${response.request().postData()}`),
    );

    for (const [name] of entities) {
      const { rows, error } = await send('GET', `${name}?limit=1`);
      expect([error, (await send('GET', `${name}?words=a+1`)).error], name).toEqual([undefined, undefined]);
      const listed = page.waitForResponse(
        (response) => response.url().endsWith('/list') && response.request().postDataJSON().entity === name,
      );
      await page.goto(`${url}#/${name}`);
      await listed;
      if (rows.length > 0) await page.locator('tbody a').first().waitFor();
      const title = await heading(page).textContent();
      await page.goto(
        `${url}#/${name}${rows.length > 0 ? `/${[rows[0].key].flat(3).map(encodeURIComponent).join()}` : '?new'}`,
      );
      if (rows.length > 0) await expect(page.locator('div[data-path]').first(), name).toBeVisible();
      if (rows.length > 0) await expect(heading(page), name).not.toHaveText(title);
      await expect(page.getByRole('alert').filter({ hasText: /\(error / }), name).toHaveCount(0);
    }
    expect(failures).toEqual([]);

    const outcomes = {};
    for (const [name, { properties }] of hasData ? entities : [])
      outcomes[name] = await tryWriting(send, inspect, name, properties);
    // A view refuses everything, and a copy of a row may be its twin.
    const undone = Object.entries(outcomes).filter(([, { edited, isCreated, refusal }]) =>
      edited
        ? !isCreated && !['invalid', 'disabled'].includes(refusal)
        : isCreated || (refusal ?? 'disabled') !== 'disabled',
    );
    expect(undone).toEqual([]);
    expect(Object.values(outcomes).filter(({ isCreated }) => isCreated).length).toBeGreaterThanOrEqual(
      hasData ? 10 : 0,
    );
    expect(await inspect.schema()).toEqual(schema);
  });
