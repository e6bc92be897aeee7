/** A session's objects as the rows that a filter sees. */
import { ComputingEncoder } from '../records/computed.ts';
import type { Address, Data, Row } from '../store.ts';
import type { Session } from './session.ts';

/** A snapshot with the `@Stored` values. */
export function rowData(session: Session, object: object): Data {
  // A half-filled record may break its getters. Its commit reports that.
  const encoder = new ComputingEncoder(
    (record) => session.keys.orStandIn(record),
    () => undefined,
  );
  return session.within(() => encoder.fields(object, session.catalog.of(object).shape));
}

/** A loaded record as it now stands. */
export function rowAt(session: Session, address: Address): Row | undefined {
  const record = session.loadedAt(address);
  const origin = record && session.originOf(record);
  return origin?.version ? { ...origin, data: { id: origin.key, ...rowData(session, record!) } } : undefined;
}
