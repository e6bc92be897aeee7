import { defineModule } from 'beanpath';
import * as z from 'zod/mini';
import { catalog } from '../catalog/module.ts';
import { staff } from '../staff/module.ts';
import { Collections } from './collections.ts';
import { Customer } from './customer.ts';
import { Invoice } from './invoice.ts';
import { TaxService } from './tax-service.ts';

export const sales = defineModule({
  name: 'sales',
  imports: [catalog, staff],
  entities: [Invoice, Customer],
  providers: [TaxService, Collections],
  config: {
    'sales.taxRate': z._default(z.number().check(z.minimum(0), z.maximum(1)), 0.08),
    'sales.paymentDays': z._default(z.int().check(z.minimum(0)), 30),
  },
});
