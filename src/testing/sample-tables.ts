import type { Change, Column, Data, Table } from '../data/store.ts';
import type { Key } from '../model/values/record-key.ts';

const columns = (fields: Record<string, Column>) => new Map(Object.entries(fields));
const text: Column = { type: 'string' };
const author: Column = { type: 'reference', target: 'Author' };

/** Tables that use every kind of column and key. */
export const sampleTables: Table[] = [
  { name: 'Author', key: ['code'], columns: columns({ code: text, name: text, mentor: author }) },
  {
    name: 'Book',
    key: ['id'],
    columns: columns({
      id: { type: 'number' },
      title: text,
      author,
      price: { type: 'number' },
      copies: { type: 'bigint' },
      inPrint: { type: 'boolean' },
      published: { type: 'day' },
      scanned: { type: 'instant' },
      cover: { type: 'file' },
      extra: { type: 'any' },
      tags: { type: 'list', item: text },
      reviewers: { type: 'list', item: author },
      shelf: { type: 'part', columns: columns({ room: text, row: { type: 'number' } }) },
      chapters: { type: 'list', item: { type: 'part', columns: columns({ name: text, writer: author }) } },
    }),
  },
  {
    name: 'Loan',
    key: ['book', 'day'],
    columns: columns({ book: { type: 'reference', target: 'Book' }, day: { type: 'day' }, note: text }),
  },
  {
    name: 'Serial',
    key: ['id'],
    columns: columns({ id: { type: 'bigint' }, loan: { type: 'reference', target: 'Loan' } }),
  },
];

export const insert = (table: string, key: Key, data: Data, label: string): Change => ({
  type: 'insert',
  table,
  key,
  data,
  label,
});

export const newAuthor = (code: string, name = code, data: Data = {}): Change =>
  insert('Author', code, { code, name, ...data }, name);

export const newBook = (id: number, data: Data = {}): Change =>
  insert('Book', id, { id, ...data }, typeof data.title === 'string' ? data.title : '');

export const update = (table: string, key: Key, version: number, data: Data, label = ''): Change => ({
  type: 'update',
  table,
  key,
  version,
  data,
  label,
});

export const deletion = (table: string, key: Key, version = 1): Change => ({
  type: 'delete',
  table,
  key,
  version,
});
