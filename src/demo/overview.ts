import { Chart, Format, Inject, PostConstruct, Repositories } from 'beanpath';
import type { Decimal } from 'beanpath/decimal';
import { dollars, sum } from './money.ts';
import { Customer } from './sales/customer.ts';
import { Invoice } from './sales/invoice.ts';

const wholeDollars = { ...dollars, maximumFractionDigits: 0 };

const totalOf = (invoices: Invoice[]): Decimal => sum(invoices.map(({ total }) => total));

function totals(amounts: [group: string, amount: Decimal][]): [string, Decimal][] {
  const byGroup = new Map<string, Decimal>();
  for (const [group, amount] of amounts) byGroup.set(group, amount.plus(byGroup.get(group) ?? 0));
  return [...byGroup];
}

export class Overview {
  @Inject(Repositories) private repositories!: Repositories;
  private sold: Invoice[] = [];
  private customerCount = 0;

  @PostConstruct()
  async load(): Promise<void> {
    this.sold = await this.repositories
      .for(Invoice)
      .find({ filter: { status: { in: ['issued', 'paid'] } }, sort: 'invoiceDate' });
    this.customerCount = await this.repositories.for(Customer).count();
  }

  @Format(dollars)
  get sales(): Decimal {
    return totalOf(this.sold);
  }

  @Format(dollars)
  get unpaid(): Decimal {
    return totalOf(this.sold.filter(({ status }) => status === 'issued'));
  }

  get invoices(): number {
    return this.sold.length;
  }

  get customers(): number {
    return this.customerCount;
  }

  @Chart({ type: 'line' })
  @Format(wholeDollars)
  get salesByMonth(): { month: string; sales: Decimal }[] {
    return totals(this.sold.map(({ invoiceDate, total }) => [invoiceDate.slice(0, 7), total])).map(
      ([month, sales]) => ({ month, sales }),
    );
  }

  @Chart()
  @Format(wholeDollars)
  get salesByGenre(): { genre: string; sales: Decimal }[] {
    const lines = this.sold.flatMap((invoice) => invoice.lines);
    return totals(lines.map(({ track, amount }) => [track.genre?.name ?? 'Other', amount]))
      .map(([genre, sales]) => ({ genre, sales }))
      .toSorted((a, b) => b.sales.comparedTo(a.sales));
  }
}
