import { ColumnOrder, Entity, Property, Roles, Title, Unique } from 'beanpath';
import { day, email, PostalAddress, required } from '../contact.ts';
import { writers } from '../roles.ts';

@Entity({ icon: 'briefcase', write: writers, views: { All: {}, Hierarchy: { tree: 'reportsTo' } } })
@ColumnOrder('firstName', 'lastName', 'jobTitle', 'reportsTo', 'hireDate', 'email')
export class Employee {
  id?: number;
  @Property(required) firstName = '';
  @Property(required) lastName = '';
  @Title('Title') jobTitle?: string;
  reportsTo?: Employee;
  @Roles('admin') @Property(day) birthDate?: string;
  @Property(day) hireDate?: string;
  @Unique({ ignoreCase: true }) @Property(email) email?: string;
  phone?: string;
  fax?: string;
  @Title('Home address') home = new PostalAddress();

  title(): string {
    return `${this.firstName} ${this.lastName}`.trim();
  }

  validateReportsTo(manager?: Employee): true | string {
    return manager !== this || 'Nobody reports to themselves';
  }

  validateHireDate(hired?: string): true | string {
    return !hired || !this.birthDate || hired > this.birthDate || 'Must be after the birth date';
  }
}
