/** A value as a store holds it. A reference is its key, a part is a record, and a set is a list. */
export type Stored =
  | string
  | number
  | bigint
  | boolean
  | null
  | Date
  | Blob
  | readonly Stored[]
  | { readonly [field: string]: Stored };

export type Data = Readonly<Record<string, Stored>>;
