import { Action, ColumnOrder, Entity, Inject, Property, Repositories, Title } from 'beanpath';
import { email, PostalAddress, required } from '../contact.ts';
import { Employee } from '../staff/employee.ts';
import { Invoice } from './invoice.ts';

@Entity()
@ColumnOrder('firstName', 'lastName', 'company', 'email', 'supportRep')
export class Customer {
  @Inject(Repositories) private repositories!: Repositories;

  id?: number;
  @Property(required) firstName = '';
  @Property(required) lastName = '';
  company?: string;
  @Property(email) email = '';
  phone?: string;
  fax?: string;
  @Property({ widget: 'radio' }) contactBy: 'email' | 'phone' | 'post' = 'email';
  /** Asked for when the customer orders by phone. */
  @Property({ widget: 'password' }) phonePassword?: string;
  /** The sales agent who looks after this customer. */
  supportRep?: Employee;
  @Title('Postal address') postal = new PostalAddress();

  title(): string {
    return `${this.firstName} ${this.lastName}`.trim();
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
    return this.repositories
      .for(Invoice)
      .find({ filter: { customer: this, status: 'issued' }, sort: 'invoiceDate' });
  }

  writeEmail(): URL {
    return new URL(`mailto:${encodeURIComponent(this.email).replace('%40', '@')}`);
  }
}
