import type { EntityType } from '../../../data/catalog.ts';
import type { Query } from '../../../data/query.ts';
import { scanOf } from '../../../data/scan.ts';
import type { TableRow } from '../../../data/session/fetch-closure.ts';
import { pause } from '../../../data/slices.ts';
import type { Row } from '../../../data/store.ts';
import type { Bean } from '../../../model/elements/bean.ts';
import type { Progress } from '../../work/import-plan.ts';
import type { Workspace } from '../../work/workspace.ts';

const batchSize = 1000;

export interface Batch {
  rows: readonly Row[];
  work: Workspace;
  /** Makes objects of the rows, and of all that they refer to. */
  load(): Promise<Bean[]>;
}

/** The rows that match a query. Each batch has a workspace of its own, so that memory stays flat. */
export async function* rowBatches(
  newWorkspace: () => Workspace,
  entity: EntityType,
  query: Query,
  { signal, onProgress, withFiles }: Progress & { withFiles?: boolean } = {},
): AsyncGenerator<Batch> {
  function batchOf(rows: readonly Row[]): Batch {
    const work = newWorkspace();
    const addressed = (): TableRow[] => rows.map((row) => ({ table: entity.name, row }));
    return {
      rows,
      work,
      load: async () => (await work.session.load(addressed())).map((each) => work.rootOf(each)),
    };
  }
  const { session } = newWorkspace();
  const wanted = session.storeQuery(entity, query);
  const scan = scanOf(session.store)?.(entity.name, wanted, batchSize);
  if (scan) {
    for await (const rows of scan) yield batchOf(rows);
    return;
  }
  const reader = withFiles ? session.store : session.reader;
  for (let offset = 0, total = 1; offset < total; offset += batchSize) {
    const page = await reader.find(entity.name, { ...wanted, offset, limit: batchSize });
    total = page.total;
    yield batchOf(page.rows);
    onProgress?.(Math.min(1, (offset + batchSize) / total));
    await pause();
    signal?.throwIfAborted();
  }
}
