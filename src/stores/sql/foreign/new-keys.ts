import { addressIn, addressText, isData, isList } from '../../../data/records/stored-values.ts';
import type { Address, Column, Columns, Data, Stored, Table } from '../../../data/store.ts';
import type { Key } from '../../../model/values/record-key.ts';

/** The keys that the new records of one commit have got, by which the references to them are rewritten. */
export class NewKeys {
  readonly #keys = new Map<string, Key>();

  note(address: Address, key: Key): void {
    this.#keys.set(addressText(address), key);
  }

  of(address: Address): Key | undefined {
    return this.#keys.get(addressText(address));
  }

  inData(data: Data, columns: Columns | undefined): Data {
    if (this.#keys.size === 0) return data;
    return Object.fromEntries(
      Object.entries(data).map(([name, value]) => [name, this.#inValue(value, columns?.get(name))]),
    );
  }

  /** A key may hold references too. */
  inKey(key: Key, { key: names, columns }: Table): Key {
    const parts = names.map((name, index) =>
      this.#inValue(names.length === 1 ? key : (key as Key[])[index]!, columns.get(name)),
    );
    return (names.length === 1 ? parts[0] : parts) as Key;
  }

  #inValue(value: Stored, column: Column | undefined): Stored {
    const address = addressIn(value, column);
    if (address) {
      const key = this.of(address) ?? address.key;
      return isData(value) ? { ...value, $key: key } : key;
    }
    if (isList(value))
      return value.map((item) => this.#inValue(item, column?.type === 'list' ? column.item : undefined));
    return isData(value) ? this.inData(value, column?.type === 'part' ? column.columns : undefined) : value;
  }
}
