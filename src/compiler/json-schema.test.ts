import type { Decimal } from 'beanpath/decimal';
import { expect, test } from 'vitest';
import { shapeOfClass } from '../model/facts/class-shape.ts';
import { jsonSchemaOf } from '../model/values/free-json.ts';
import { fitJson } from '../model/values/read-json.ts';

type Json = string | number | boolean | null | Json[] | { [name: string]: Json };

class Settings {
  tree: Json = null;
  sizes: Record<string, { width: number; unit?: 'px' | 'em' }> = {};
  flags = new Map<'a' | 'b', boolean>();
  row: [string, number?, ...boolean[]] = [''];
  pairs: [string, number][] = [];
  dates: Record<string, Date> = {};
  byObject = new Map<object, string>();
  run = new Map<string, () => void>();
  price?: Decimal;
}

const typeOf = (name) => shapeOfClass(Settings).fields.find((field) => field.name === name).type;
const fit = (name, json) => fitJson(json, jsonSchemaOf(typeOf(name)));

test('JSON is held to the declared type', () => {
  expect(fit('tree', { a: [1, { b: null }] })).toEqual({ a: [1, { b: null }] });
  expect(fit('flags', { a: false })).toEqual(new Map([['a', false]]));
  expect(fit('row', ['a', 1, true, false])).toHaveLength(4);
  for (const [name, json, place] of [
    ['sizes', { a: {} }, 'Give “a › width” a number'],
    ['sizes', { a: { width: 1, unit: 'pt' } }, 'Write “a › unit” in the form'],
    ['sizes', { a: { width: 1, height: 1 } }, 'no entry “a › height”'],
    ['flags', { c: true }, 'no entry “c”'],
    ['row', ['a', 1, 2], 'Write “3” in the form true / false'],
    ['pairs', [['a']], 'Write “1” in the form ['],
  ])
    expect(() => fit(name, json)).toThrow(place);
});

test('a type that holds more than JSON gets no editor', () => {
  for (const name of ['dates', 'byObject', 'run']) expect(jsonSchemaOf(typeOf(name))).toBeUndefined();
});

test('Decimal is known where it is imported only as a type', () => {
  expect(typeOf('price')).toMatchObject({ kind: 'custom', codec: { storedAs: 'decimal' } });
});
