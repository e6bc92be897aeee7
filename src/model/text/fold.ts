/** Letters that Unicode does not take apart, but that people type without their stroke or ligature. */
const plainLetters: Record<string, string> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ð: 'd',
  ı: 'i',
  ς: 'σ',
};

const foldAny = (text: string): string =>
  text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[\u0300-\u036f]/g, '')
    .replace(/[ßæœøłđðıς]/g, (letter) => plainLetters[letter]!)
    .normalize('NFC');

/** Up to this code, a letter folds alike wherever it stands, so a table can do what normalizing does slowly. */
const lastLatin = 0x24f;
const latin = Array.from<string | undefined>({ length: lastLatin + 1 });

/** Text without case and accents, for searching. */
export function fold(text: string): string {
  let folded = '';
  let copied = 0;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code < 0x80) continue;
    if (code > lastLatin) return foldAny(text);
    folded += text.slice(copied, index) + (latin[code] ??= foldAny(text[index]!));
    copied = index + 1;
  }
  return (folded + text.slice(copied)).toLowerCase();
}
