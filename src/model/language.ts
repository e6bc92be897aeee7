/** A locale and its translations, keyed by English text or by bean path. */
export interface Language {
  /** Undefined means the user's own locale. */
  readonly locale: string | undefined;
  readonly texts: ReadonlyMap<string, string>;
}

export type Placeholders = Readonly<Record<string, string | number | bigint>>;

export const untranslated: Language = { locale: undefined, texts: new Map() };

/** Translates a text and fills its `{placeholders}`. Numbers are written in the locale. */
export function say(language: Language, text: string, values?: Placeholders): string {
  const translated = language.texts.get(text) ?? text;
  if (!values) return translated;
  return translated.replace(/\{(\w+)\}/g, (whole, name: string) => {
    const value = values[name] ?? whole;
    return typeof value === 'string'
      ? value
      : value.toLocaleString(language.locale, { maximumFractionDigits: 20 });
  });
}

/** An error meant for the user, which can be said again in their language. */
export class Refusal extends Error {
  readonly text: string;
  readonly values: Placeholders | undefined;

  constructor(text: string, values?: Placeholders, options?: ErrorOptions) {
    super(say(untranslated, text, values), options);
    this.text = text;
    this.values = values;
  }
}

/** What to tell the user about anything that was thrown. */
export function messageOf(error: unknown, language: Language = untranslated): string {
  if (error instanceof Refusal) return say(language, error.text, error.values);
  return say(language, (error instanceof Error && error.message) || String(error));
}
