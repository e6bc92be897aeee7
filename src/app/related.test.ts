import { Entity, Inverse, reflectObject, type Related, Stored, Title } from 'beanpath';
import { expect, it } from 'vitest';
import { startApp } from './fixtures/headless.ts';

class Line {
  price = 0;
  quantity = 1;
  @Stored() get amount() {
    return this.price * this.quantity;
  }
}

@Entity()
class Client {
  id?: number;
  name = '';
  @Title('Bills') @Inverse('client') invoices!: Related<Bill>;
  get hasDebts(): Promise<boolean> {
    return this.invoices.count({ filter: { paid: false } }).then((count) => count > 0);
  }
}

@Entity()
class Bill {
  id?: number;
  client!: Client;
  paid = false;
  lines: Line[] = [];
  @Stored() get total() {
    return this.lines.reduce((sum, line) => sum + line.amount, 0);
  }
}

it('works', async () => {
  const client = Object.assign(new Client(), { name: 'Ann' });
  expect(await client.invoices.count()).toBe(0);
  const bill = (price) =>
    Object.assign(new Bill(), { client, lines: [Object.assign(new Line(), { price })] });
  const app = await startApp({ entities: [Client, Bill], seed: () => [bill(5), bill(2)] });
  const ann = await app.repository(Client).get(1);
  expect((await ann.invoices.find({ sort: 'total' })).map((each) => each.total)).toEqual([2, 5]);
  expect(await ann.invoices.count({ filter: { 'lines.amount': 5 } })).toBe(1);
  expect(reflectObject(ann).element('hasDebts').kind).toBe('checkbox');
  expect(await ann.hasDebts).toBe(true);
});
