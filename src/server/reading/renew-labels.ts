import { sql } from 'kysely';
import type { Runtime } from '../../app/runtime/runtime.ts';
import { Workspace } from '../../app/work/workspace.ts';
import type { EntityType } from '../../data/catalog.ts';
import type { Change } from '../../data/store.ts';
import type { Database } from '../../stores/sql/database.ts';
import { secretsNear } from './public-label.ts';

const pageSize = 1000;

async function relabel(runtime: Runtime, { name: table }: EntityType): Promise<void> {
  for (let offset = 0; ; offset += pageSize) {
    const { session } = new Workspace(runtime);
    const { rows } = await runtime.store.find(table, { offset, limit: pageSize });
    const objects = await session.load(rows.map((row) => ({ table, row })));
    const changes = rows.flatMap(({ key, version, label: old }, index): Change[] => {
      const label = session.labelOf(objects[index]!, key);
      return label === old ? [] : [{ type: 'relabel', table, key, version, label }];
    });
    await runtime.store.commit({ changes });
    if (rows.length < pageSize) return;
  }
}

/** A stored label may show what has since become a secret. So an entity's labels are made anew when the secrets within their reach change. */
export async function renewLabels(runtime: Runtime, database: Database): Promise<void> {
  const stored = await database.run<{ name: string; value: string }>(
    sql`select name, value from bp_meta where name like 'labels of %'`,
  );
  for (const entity of runtime.catalog.entities) {
    // The labels of another application's rows are not stored.
    if (entity.shape.entity!.table) continue;
    const name = `labels of ${entity.name}`;
    const secrets = secretsNear(entity.shape).toSorted().join();
    if (secrets === (stored.find((row) => row.name === name)?.value ?? '')) continue;
    await relabel(runtime, entity).then(
      () =>
        database.transaction(() =>
          database.run(
            sql`insert into bp_meta (name, value) values (${name}, ${secrets}) on conflict (name) do update set value = excluded.value`,
          ),
        ),
      // A row that cannot be loaded must not keep the server from starting. The next start tries again.
      (error: unknown) => runtime.logs.report(error),
    );
  }
}
