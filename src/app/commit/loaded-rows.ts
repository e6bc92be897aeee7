import { addressText } from '../../data/records/stored-values.ts';
import { rowAt } from '../../data/session/row-data.ts';
import type { Session } from '../../data/session/session.ts';
import type { Row } from '../../data/store.ts';
import type { RowSource } from '../../stores/row-sets/row-reader.ts';

/** The records of a session, for testing one of them against a filter that looks through its references. */
export function loadedRows(session: Session): RowSource {
  const rows = new Map<string, Row | undefined>();
  return {
    table: (name) => session.catalog.get(name).table,
    row(address) {
      const id = addressText(address);
      if (!rows.has(id)) rows.set(id, rowAt(session, address));
      return rows.get(id);
    },
    rows() {
      throw new Error('A rollup cannot be worked out from the records that happen to be loaded.');
    },
  };
}
