/** A museum, with every kind of value, key and part that the release can store. */
import { Action, defineValueType, Entity, Hidden, Property, Roles } from 'beanpath';
import * as z from 'zod';

export const title = 'Museum';

export class Money {
  constructor(readonly cents: bigint) {}
}

defineValueType({
  name: 'Money',
  type: Money,
  parse: (text) => new Money(BigInt(text)),
  format: ({ cents }) => String(cents),
  storedAs: 'bigint',
  store: ({ cents }) => cents,
  load: (cents) => new Money(cents),
});

export enum Light {
  Dark,
  Dim,
  Bright,
}

// The step shows in every name if it ever runs on records that have had it.
@Entity({ key: 'code', migrations: [(stored) => ({ ...stored, name: `${stored.name as string} (again)` })] })
export class Room {
  code = '';
  name = '';
  light = Light.Dim;
  next?: Room;
}

export class Size {
  width = 0;
  height = 0;
}

export class Treatment {
  note = '';
  room?: Room;
}

export class Repair extends Treatment {
  hours = 0;
  photo?: File;
}

@Entity({ indexes: ['weight'] })
export class Exhibit {
  id?: number;
  name = '';
  state: 'stored' | 'shown' = 'stored';
  weight = 0;
  room?: Room;
  inspections = 0;
  fragile = false;
  serial?: bigint;
  arrived?: Date;
  @Property(z.iso.date()) made?: string;
  @Property({ multiline: true }) remarks?: string;
  @Roles('curator') insured?: Money;
  size = new Size();
  packed?: Size;
  treatments: Treatment[] = [];
  materials: string[] = [];
  themes = new Set<string>();
  formerRooms: Room[] = [];
  scan?: File;
  papers: File[] = [];
  @Hidden() extra: unknown;
  // oxlint-disable-next-line no-unused-private-class-members -- the store reads it
  private vault = '';

  static inVault(vault: string): Exhibit {
    const exhibit = new this();
    exhibit.vault = vault;
    return exhibit;
  }

  @Action() static census(): string {
    return 'Counted';
  }

  inspect(): void {
    this.inspections += 1;
  }

  validateWeight(weight: number): true | string {
    return weight >= 0 || 'Must not be negative';
  }
}

export class Painting extends Exhibit {
  medium = '';
}

@Entity({ key: ['exhibit', 'day'] })
export class Loan {
  exhibit!: Exhibit;
  @Property(z.iso.date()) day!: string;
  borrower = '';
}

@Entity({ key: 'barcode' })
export class Crate {
  barcode!: bigint;
  loan?: Loan;
}
