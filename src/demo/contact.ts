import { Property, Title } from 'beanpath';
import * as z from 'zod/mini';

export const required = z.string().check(z.minLength(1));

/** Allows letters such as ł and ó, which zod's default pattern refuses. */
export const email = z.email({ pattern: z.regexes.unicodeEmail });

export const day = z.iso.date();

/** Today in the user's own time zone. */
export const today = (): string => new Date().toLocaleDateString('sv');

export class PostalAddress {
  @Title('Street') address?: string;
  city?: string;
  state?: string;
  country?: string;
  @Property(z.string().check(z.maxLength(10))) postalCode?: string;

  hideState(): boolean {
    return !this.state && !['USA', 'Canada', 'Brazil', 'Australia'].includes(this.country ?? '');
  }
}
