import {
  Action,
  BeforeSave,
  ColumnOrder,
  Disabled,
  Entity,
  Format,
  Group,
  Inject,
  Inverse,
  Property,
  type Related,
  Repositories,
  Rollup,
  Title,
  Unique,
} from 'beanpath';
import type { Decimal } from 'beanpath/decimal';
import { email, PostalAddress, required } from '../contact.ts';
import { dollars } from '../money.ts';
import { writers } from '../roles.ts';
import { Employee } from '../staff/employee.ts';
import { Invoice, sold } from './invoice.ts';

@Entity({ icon: 'user', write: writers, views: { All: {}, 'By agent': { board: 'supportRep' } } })
@ColumnOrder('firstName', 'lastName', 'company', 'email', 'supportRep', 'revenue')
export class Customer {
  @Inject(Repositories) private repositories!: Repositories;

  id?: number;
  @Property(required) firstName = '';
  @Property(required) lastName = '';
  company?: string;
  @Unique({ ignoreCase: true }) @Property(email) email = '';
  @Group('Contact') phone?: string;
  @Group('Contact') fax?: string;
  @Group('Contact') @Property({ widget: 'radio' }) contactBy: 'email' | 'phone' | 'post' = 'email';
  /** Asked for when the customer orders by phone. */
  @Group('Contact') @Property({ widget: 'password' }) phonePassword?: string;
  /** The sales agent who looks after this customer. */
  supportRep?: Employee;
  @Group('History') @Rollup('invoices') readonly invoiceCount: number = 0;
  @Rollup('invoices', { sum: 'total', filter: sold }) @Format(dollars) readonly revenue?: Decimal;
  @Group('History') @Title('Created') @Disabled() createdAt?: Date;
  @Group('History') @Title('Last changed') @Disabled() updatedAt?: Date;
  @Title('Postal address') postal = new PostalAddress();
  @Inverse('customer') invoices!: Related<Invoice>;

  title(): string {
    return `${this.firstName} ${this.lastName}`.trim();
  }

  @BeforeSave()
  stamp(before?: Customer): void {
    this.updatedAt = new Date();
    if (!before) this.createdAt = this.updatedAt;
  }

  hideCreatedAt(): boolean {
    return !this.createdAt;
  }

  hideUpdatedAt(): boolean {
    return !this.updatedAt;
  }

  getSupportRepChoice(): Promise<Employee[]> {
    return this.repositories
      .for(Employee)
      .find({ filter: { jobTitle: { contains: 'sales' } }, sort: 'lastName' });
  }

  @Action({ primary: true })
  newInvoice(): Invoice {
    const invoice = new Invoice();
    invoice.setCustomer(this);
    return invoice;
  }

  unpaidInvoices(): Promise<Invoice[]> {
    return this.invoices.find({ filter: { status: 'issued' }, sort: 'invoiceDate' });
  }

  writeEmail(): URL {
    return new URL(`mailto:${encodeURIComponent(this.email).replace('%40', '@')}`);
  }
}
