import path from 'node:path';
import { withoutPassword } from '../stores/sql/connecting/location.ts';

/** A message without the passwords of those arguments that it quotes, also as the name of a file. */
export function withoutPasswords(message: string, args: readonly string[]): string {
  let text = message;
  for (const given of args.map((word) => word.replace(/^--[\w-]+=/, ''))) {
    const shown = withoutPassword(given);
    if (shown === given) continue;
    for (const quoted of [given, path.posix.normalize(given)]) text = text.replaceAll(quoted, () => shown);
  }
  return text;
}
