import {
  Action,
  BeforeSave,
  ColumnOrder,
  Disabled,
  Entity,
  Format,
  Gui,
  Inject,
  Property,
  Repositories,
  Stored,
  Title,
  Unique,
} from 'beanpath';
import type { Decimal } from 'beanpath/decimal';
import { day, PostalAddress, today } from '../contact.ts';
import { dollars, sum } from '../money.ts';
import { writers } from '../roles.ts';
import type { Customer } from './customer.ts';
import type { InvoiceLine } from './invoice-line.ts';
import { TaxService } from './tax-service.ts';

/** The invoices that count as sales. */
export const sold = { status: { in: ['issued', 'paid'] } };

@Entity({
  icon: 'wallet',
  write: writers,
  // Invoices that were issued before they had a number of their own went by their id.
  migrations: [(stored) => (stored.status === 'draft' ? stored : { ...stored, number: stored.id })],
  sort: ['-invoiceDate', '-id'],
  views: {
    All: {},
    Drafts: { filter: { status: 'draft' } },
    Unpaid: { filter: { status: 'issued' }, sort: 'invoiceDate' },
    Recent: { filter: { invoiceDate: { during: 'last30Days' }, status: { not: 'void' } } },
    'By month': { group: 'invoiceDate' },
    Calendar: { calendar: 'invoiceDate' },
  },
})
@ColumnOrder('id', 'number', 'customer', 'invoiceDate', 'status', 'total')
export class Invoice {
  @Inject(Gui) private gui!: Gui;
  @Inject(Repositories) private repositories!: Repositories;
  @Inject(TaxService) private taxes!: TaxService;

  id?: number;
  /** Given when the invoice is issued, without gaps. */
  @Unique() @Disabled() @Format({ useGrouping: false }) number?: number;
  customer!: Customer;
  @Property(day) invoiceDate = today();
  @Disabled()
  @Property({ tones: { issued: 'info', paid: 'success', void: 'danger' } })
  status: 'draft' | 'issued' | 'paid' | 'void' = 'draft';
  @Disabled() @Property(day) paidOn?: string;
  @Disabled() paidBy?: 'card' | 'transfer' | 'cash';
  @Disabled() @Format(dollars) includedTax?: Decimal;
  lines: InvoiceLine[] = [];
  @Title('Billing address') billing = new PostalAddress();
  @Property({ widget: 'markdown' }) notes?: string;

  @Stored()
  @Format(dollars)
  @Property({ total: 'sum' })
  get total(): Decimal {
    return sum(this.lines.map((line) => line.amount));
  }

  title(): string {
    if (this.number !== undefined) return `Invoice ${this.number}`;
    return this.id === undefined ? '' : `Draft ${this.id}`;
  }

  // Saves take turns, and one that fails stores nothing, so no number is given twice or skipped.
  @BeforeSave()
  async takeNumber(): Promise<void> {
    if (this.status === 'draft' || this.number !== undefined) return;
    const [last] = await this.repositories
      .for(Invoice)
      .find({ filter: { number: { gt: 0 } }, sort: '-number', limit: 1 });
    this.number = (last?.number ?? 0) + 1;
  }

  disableEdit(): false | string {
    return this.status === 'paid' && 'A paid invoice cannot be changed';
  }

  disableDelete(): false | string {
    return this.status !== 'draft' && 'Only a draft can be deleted';
  }

  getCustomer(): Customer {
    return this.customer;
  }

  setCustomer(customer: Customer): void {
    this.customer = customer;
    if (!this.billing.address) Object.assign(this.billing, customer.postal);
  }

  private get lock(): false | string {
    return this.status !== 'draft' && 'Only a draft can be changed';
  }

  disableCustomer(): false | string {
    return this.lock;
  }

  disableInvoiceDate(): false | string {
    return this.lock;
  }

  disableLines(): false | string {
    return this.lock;
  }

  hideNumber(): boolean {
    return this.number === undefined;
  }

  hideIncludedTax(): boolean {
    return this.includedTax === undefined;
  }

  hidePaidOn(): boolean {
    return this.status !== 'paid';
  }

  hidePaidBy(): boolean {
    return this.status !== 'paid';
  }

  @Action({ primary: true, confirm: 'Issue this invoice? Its lines can then no longer be changed.' })
  issue(): void {
    this.status = 'issued';
    this.includedTax = this.taxes.taxIn(this.total);
    this.gui.notify('Invoice issued');
  }

  hideIssue(): boolean {
    return this.status !== 'draft';
  }

  disableIssue(): false | string {
    return this.lines.length === 0 && 'Add a line first';
  }

  @Action({ primary: true, parameters: { date: day } })
  recordPayment(method: 'card' | 'transfer' | 'cash', date: string): string {
    this.status = 'paid';
    this.paidBy = method;
    this.paidOn = date;
    return 'Payment recorded';
  }

  hideRecordPayment(): boolean {
    return this.status !== 'issued';
  }

  getRecordPaymentDateDefault(): string {
    return today();
  }

  validateRecordPaymentDate(date: string): true | string {
    return date >= this.invoiceDate || 'Cannot be before the invoice date';
  }

  @Action({ danger: true })
  void(reason: string): void {
    this.status = 'void';
    this.notes = [this.notes, `Voided: ${reason}`].filter(Boolean).join('\n');
  }

  hideVoid(): boolean {
    return this.status !== 'issued';
  }
}
