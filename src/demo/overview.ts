import { Chart, ColumnOrder, Format, Inject, Repositories, type Repository } from 'beanpath';
import type { Decimal } from 'beanpath/decimal';
import { Genre } from './catalog/genre.ts';
import { dollars } from './money.ts';
import { Customer } from './sales/customer.ts';
import { Invoice, sold } from './sales/invoice.ts';

const total = { total: { sum: 'total' } } as const;

/** The store works out each figure, so no invoice is loaded. */
export class Overview {
  @Inject(Repositories) private repositories!: Repositories;

  private get ledger(): Repository<Invoice> {
    return this.repositories.for(Invoice);
  }

  @Format(dollars)
  get sales(): Promise<Decimal> {
    return this.ledger.aggregate({ filter: sold, values: total }).then(([all]) => all!.total);
  }

  @Format(dollars)
  get unpaid(): Promise<Decimal> {
    return this.ledger.aggregate({ filter: { status: 'issued' }, values: total }).then(([all]) => all!.total);
  }

  get invoices(): Promise<number> {
    return this.ledger.count({ filter: sold });
  }

  get customers(): Promise<number> {
    return this.repositories.for(Customer).count();
  }

  @Chart({ type: 'line' })
  @Format({ ...dollars, maximumFractionDigits: 0 })
  get salesByMonth(): Promise<{ month: string; sales: Decimal }[]> {
    return this.ledger
      .aggregate({ filter: sold, by: ['invoiceDate:month'], values: total })
      .then((groups) => groups.map(({ by: [month], total: sales }) => ({ month, sales })));
  }

  /** The number of invoices with a track of each genre. */
  @Chart()
  get salesByGenre(): Promise<{ genre: string; invoices: number }[]> {
    return this.countByGenre();
  }

  @Chart()
  @Format({ ...dollars, maximumFractionDigits: 0 })
  get invoicedByStatus(): Promise<{ status: Invoice['status']; invoiced: Decimal }[]> {
    return this.ledger
      .aggregate({ by: ['status'], values: total })
      .then((groups) => groups.map(({ by: [status], total: invoiced }) => ({ status, invoiced })));
  }

  @ColumnOrder('number', 'customer', 'total', 'recordPayment')
  get longestUnpaid(): Promise<Invoice[]> {
    return this.ledger.find({ filter: { status: 'issued' }, sort: 'invoiceDate', limit: 5 });
  }

  private async countByGenre(): Promise<{ genre: string; invoices: number }[]> {
    const counts = (await this.repositories.for(Genre).find()).map(async (genre) => ({
      genre: genre.name,
      invoices: await this.ledger.count({ filter: { ...sold, 'lines.track.genre': genre } }),
    }));
    return (await Promise.all(counts)).toSorted((a, b) => b.invoices - a.invoices);
  }
}
