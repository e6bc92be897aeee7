const lineEnds = /\r\n|\r|\n/g;

const withPlainEnds = (text: string): string => text.replace(/\r\n?/g, '\n');

/**
 * An edited text with the line ends that it had before, since a `<textarea>` turns them all into LF.
 * A new line ends as the first one does, or as the first of the stored text.
 */
export function withOwnLineEnds(edited: string, before: string, stored: string): string {
  if (!before.includes('\r') && !stored.includes('\r')) return edited;
  const [plain, next] = [withPlainEnds(before), withPlainEnds(edited)];
  const shared = Math.min(plain.length, next.length);
  let [head, tail] = [0, 0];
  while (head < shared && plain[head] === next[head]) head++;
  while (head + tail < shared && plain.at(-1 - tail) === next.at(-1 - tail)) tail++;

  const ends: string[] = before.match(lineEnds) ?? [];
  const usual = ends[0] ?? stored.match(lineEnds)?.[0] ?? '\n';
  const added = next.split('\n').length - 1 - ends.length;
  let line = -1;
  return next.replace(/\n/g, (_, at: number) => {
    line++;
    return at < head ? ends[line]! : at >= next.length - tail ? ends[line - added]! : usual;
  });
}
