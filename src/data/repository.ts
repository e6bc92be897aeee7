import type { Class } from '../model/facts/facts.ts';
import type { Key } from '../model/values/record-key.ts';
import type { AggregateQuery, Figure, Group, Grouping } from './aggregate-query.ts';
import type { Query } from './query.ts';

/** The records of one entity. Outside an action it trusts its caller: hooks run, but no rule is asked. */
export interface Repository<T extends object> {
  /** A composite key is a list, in which a reference may be the record or its key. */
  get(key: Key | readonly (Key | object)[]): Promise<T | undefined>;
  find(query?: Query<T>): Promise<T[]>;
  count(query?: Query<T>): Promise<number>;
  /** Figures over the records that match, worked out by the store: one group for each combination of `by`, in order. */
  aggregate<
    const By extends readonly Grouping<T>[] = [],
    const Values extends Readonly<Record<string, Figure<T>>> = {},
  >(
    query: AggregateQuery<T, By, Values>,
  ): Promise<Group<T, By, Values>[]>;
  /** Stores the object, and any new records that it refers to. An unset key is generated. */
  save(object: T): Promise<T>;
  remove(object: T): Promise<void>;
  /** Works out the `@Stored` values of all records anew. That is no edit, and leaves no history. */
  renewStored(): Promise<void>;
}

/**
 * Reaches stored records from domain code. Within an action, all of it belongs to the action's transaction.
 *
 * @example
 * class Customer {
 *   @Inject(Repositories) private repositories!: Repositories;
 *   countInvoices() {
 *     return this.repositories.for(Invoice).count({ filter: { customer: this } });
 *   }
 * }
 */
export abstract class Repositories {
  abstract for<T extends object>(entity: Class<T>): Repository<T>;
}
