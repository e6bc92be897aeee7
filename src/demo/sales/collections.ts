import { Action, Inject, Repositories, Value } from 'beanpath';
import { daysAgo } from '../contact.ts';
import { Invoice } from './invoice.ts';

export class Collections {
  @Inject(Repositories) private repositories!: Repositories;
  @Value('sales.paymentDays') private paymentDays!: number;

  @Action()
  overdueInvoices(): Promise<Invoice[]> {
    const filter = { status: 'issued', invoiceDate: { lt: daysAgo(this.paymentDays) } };
    return this.repositories.for(Invoice).find({ filter, sort: 'invoiceDate' });
  }
}
