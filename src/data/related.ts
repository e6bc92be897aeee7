import type { Repository } from './repository.ts';

/**
 * The records that refer to one record. Nothing is loaded until it is asked for.
 *
 * @example
 * @Inverse('customer') invoices!: Related<Invoice>;
 * await customer.invoices.count({ filter: { status: 'issued' } });
 */
export interface Related<T extends object> {
  find: Repository<T>['find'];
  count: Repository<T>['count'];
  aggregate: Repository<T>['aggregate'];
}
