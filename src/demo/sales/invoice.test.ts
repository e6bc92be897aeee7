import { createApp, Entity, memoryStore } from 'beanpath';
import { Decimal } from 'beanpath/decimal';
import { createTestApp, wrap } from 'beanpath/testing';
import { expect, test } from 'vitest';
import { Customer, Invoice, Track } from '../domain.ts';
import { InvoiceLine } from './invoice-line.ts';
import { sales } from './module.ts';
import { TaxService } from './tax-service.ts';

function issuedInvoice() {
  const invoice = new Invoice();
  invoice.customer = new Customer();
  invoice.lines.push(Object.assign(new InvoiceLine(), { track: new Track(), unitPrice: new Decimal(12) }));
  wrap(invoice).issue();
  return invoice;
}

test('an invoice made with new is taxed at the configured rate', () => {
  const app = createTestApp({ modules: [sales], config: { 'sales.taxRate': 0.2 } });
  expect(issuedInvoice().includedTax).toEqual(new Decimal(2));
  expect(app.effects).toEqual([{ type: 'notify', message: 'Invoice issued', level: 'success' }]);
});

test('the tax service is swapped in one line', () => {
  createTestApp({
    modules: [sales],
    overrides: [{ provide: TaxService, useValue: { taxIn: () => new Decimal(7) } }],
  });
  expect(issuedInvoice().includedTax).toEqual(new Decimal(7));
});

test('an invoice that was stored without a number takes its id, unless it is a draft', async () => {
  @Entity({ name: 'Invoice' })
  class EarlierInvoice {
    id?: number;
    status = 'draft';
  }
  const store = memoryStore();
  const seed = () =>
    ['paid', 'draft', 'void'].map((status) => Object.assign(new EarlierInvoice(), { status }));
  const earlier = createApp({ entities: [EarlierInvoice], store, seed });
  await earlier.start();
  await earlier.stop();
  const app = createApp({ modules: [sales], store });
  const invoices = await app.repository(Invoice).find({ sort: 'id' });
  expect(invoices.map(({ number }) => number)).toEqual([1, undefined, 3]);
  await app.stop();
});
