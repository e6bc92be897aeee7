import { Refusal } from '../../model/text/language.ts';
import type { Address } from '../store.ts';

/** A database has refused the value of one field. Its message is the reason alone. */
export class ValueRefusal extends Refusal {
  readonly address: Address;
  readonly field: string;

  constructor({ table, key }: Address, field: string, reason: string, values?: Record<string, string>) {
    super(reason, values);
    this.address = { table, key };
    this.field = field;
  }
}
