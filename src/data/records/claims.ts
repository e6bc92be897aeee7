/** What "the same" means under a unique rule, for every store alike. A record's values under a rule are its claim. */
import type { Key } from '../../model/values/record-key.ts';
import { ConflictError, type Data, type Row, type Table, type UniqueRule } from '../store.ts';
import { toJson } from './json.ts';
import { fieldOf } from './stored-values.ts';

export const isAscii = (text: string): boolean => !/[\u0080-\uffff]/.test(text);

/** Text without case. The way through upper case joins ß with ss and ς with σ, but must not join ı with i. */
export function caseless(text: string): string {
  if (isAscii(text)) return text.toLowerCase();
  return text
    .normalize('NFD')
    .toLowerCase()
    .replace(/[^ı]+/g, (part) => part.toUpperCase().toLowerCase())
    .normalize('NFC');
}

/** A text that is the same for records that clash. Undefined where the record is exempt. */
export function claimOf(
  { fields, ignoreCase, types }: UniqueRule,
  data: Data | undefined,
): string | undefined {
  if (!data || (types && !types.includes(data.$type as string))) return undefined;
  const values = fields.map((name) => fieldOf(data, name) ?? '');
  if (values.includes('')) return undefined;
  return JSON.stringify(
    values.map((value) => (ignoreCase && typeof value === 'string' ? caseless(value) : toJson(value))),
  );
}

/** All the fields of a record before and after a commit. */
export interface Move {
  readonly key: Key;
  readonly before: Data | undefined;
  readonly after: Data | undefined;
}

/** What some records that change together do to the claims under one rule. Only the outcome counts, so two may swap. */
export class Claims<M extends Omit<Move, 'key'> = Move> {
  /** The claims that are given up, and by whom. */
  readonly released = new Map<string, M>();
  /** The new claims, each with the first record to make it. */
  readonly made = new Map<string, M>();
  /** Each record that makes a claim after another. */
  readonly twins: { move: M; first: M }[] = [];

  constructor(rule: UniqueRule, moves: Iterable<M>) {
    for (const move of moves) {
      const [before, after] = [claimOf(rule, move.before), claimOf(rule, move.after)];
      if (before === after) continue;
      if (before !== undefined) this.released.set(before, move);
      if (after === undefined) continue;
      const first = this.made.get(after);
      if (first) this.twins.push({ move, first });
      else this.made.set(after, move);
    }
  }

  /** The new claims that some record outside the commit may hold. */
  get doubtful(): [claim: string, move: M][] {
    return [...this.made].filter(([claim]) => !this.released.has(claim));
  }
}

export const twinError = (table: string, { key }: Pick<Move, 'key'>, rule: UniqueRule): ConflictError =>
  new ConflictError('exists', { table, key }, rule.fields);

const namedAtMost = 10;

function listed(items: readonly string[], separator: string): string {
  const more = items.length > namedAtMost ? [`and ${items.length - namedAtMost} more`] : [];
  return [...items.slice(0, namedAtMost), ...more].join(separator);
}

/** Looks through a table's stored rows before its rules come into force. */
export class TwinSearch {
  readonly #table: Table;
  readonly #holders: ReadonlyMap<UniqueRule, Map<string, string[]>>;

  constructor(table: Table) {
    this.#table = table;
    this.#holders = new Map(table.unique?.map((rule) => [rule, new Map()]));
  }

  add({ key, label, data }: Row): void {
    for (const [rule, holders] of this.#holders) {
      const claim = claimOf(rule, data);
      if (claim === undefined) continue;
      const name = `${this.#table.name} ${[key].flat().join(', ')}${label && ` (${label.slice(0, 60)})`}`;
      if (holders.has(claim)) holders.get(claim)!.push(name);
      else holders.set(claim, [name]);
    }
  }

  /** Throws where there were twins, and names them. */
  finish(): void {
    const problems = [...this.#holders].flatMap(([{ fields }, holders]) => {
      const groups = [...holders]
        .filter(([, names]) => names.length > 1)
        .map(([claim, names]) => `  ${claim.slice(1, -1).slice(0, 100)}: ${listed(names, ', ')}`);
      if (groups.length === 0) return [];
      return `${this.#table.name} declares ${fields.join(', ')} unique, but stored records are alike in that:\n${listed(groups, '\n')}`;
    });
    if (problems.length === 0) return;
    throw new Error(
      `${problems.join('\n')}\nCorrect them without the declaration, or in a migration. The data has not been changed.`,
    );
  }
}
