import { Property, Title } from 'beanpath';
import * as z from 'zod/mini';

export const required = z.string().check(z.minLength(1));

/** Allows letters such as ł and ó, which zod's default pattern refuses. */
export const email = z.email({ pattern: z.regexes.unicodeEmail });

export const day = z.iso.date();

/** A day in the user's own time zone. */
export const daysAgo = (days: number): string =>
  new Date(Date.now() - days * 86_400_000).toLocaleDateString('sv');

export const today = (): string => daysAgo(0);

const countriesWithStates = ['Australia', 'Brazil', 'Canada', 'Ireland', 'Italy', 'Netherlands', 'USA'];

export class PostalAddress {
  @Title('Street') address?: string;
  city?: string;
  state?: string;
  country?: string;
  @Property(z.string().check(z.maxLength(10))) postalCode?: string;

  hideState(): boolean {
    return !this.state && !countriesWithStates.includes(this.country ?? '');
  }
}
