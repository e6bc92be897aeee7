import { createTestApp, wrap } from 'beanpath/testing';
import { expect, test } from 'vitest';
import { Customer, Invoice, Track } from '../domain.ts';
import { InvoiceLine } from './invoice-line.ts';
import { sales } from './module.ts';
import { TaxService } from './tax-service.ts';

function issuedInvoice() {
  const invoice = new Invoice();
  invoice.customer = new Customer();
  invoice.lines.push(Object.assign(new InvoiceLine(), { track: new Track(), unitPrice: 12 }));
  wrap(invoice).issue();
  return invoice;
}

test('an invoice made with new is taxed at the configured rate', () => {
  const app = createTestApp({ modules: [sales], config: { 'sales.taxRate': 0.2 } });
  expect(issuedInvoice().includedTax).toBe(2);
  expect(app.effects).toEqual([{ type: 'notify', message: 'Invoice issued', level: 'success' }]);
});

test('the tax service is swapped in one line', () => {
  createTestApp({ modules: [sales], overrides: [{ provide: TaxService, useValue: { taxIn: () => 7 } }] });
  expect(issuedInvoice().includedTax).toBe(7);
});
