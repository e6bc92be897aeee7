import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import {
  generate as generateFiles,
  generators,
  headerOf,
  outputFolder,
} from '../compiler/generators/generate.ts';
import { withoutBuildTime } from '../compiler/generators/version.ts';
import { shortName } from '../compiler/project.ts';
import { type Command, UsageError } from './command.ts';

type Kind = keyof typeof generators;

const isKind = (word: string): word is Kind => Object.hasOwn(generators, word);

/** Git may have changed the line ends on checkout. */
const read = (file: string): string => readFileSync(file, 'utf8').replaceAll('\r\n', '\n');

const short = (file: string): string => shortName(process.cwd(), file);

export const generate: Command = {
  usage: '[generator...] <domain>',
  summary: 'Write the constants, facade and version modules that classes ask for',
  flags: {
    out: { value: 'folder', help: 'Where to write. By default `generated`, beside the domain file' },
    check: { help: 'Write nothing, and exit 1 if a file is missing or out of date' },
  },
  async run(words, flags) {
    const [file, another] = words.filter((word) => !isKind(word));
    if (!file || another)
      throw new UsageError(`Name one domain file, and any of: ${Object.keys(generators).join(', ')}.`);
    const only = words.some(isKind) ? words.filter(isKind) : (Object.keys(generators) as Kind[]);
    const out = outputFolder(file, flags.text('out'));
    const wanted = new Map(generateFiles(file, { out, only }).map((each) => [each.path, each.code]));
    const isOurs = (name: string): boolean => only.some((kind) => read(name).startsWith(headerOf(kind)));
    const present = (existsSync(out) ? readdirSync(out) : [])
      .filter((name) => name.endsWith('.ts'))
      .map((name) => path.join(out, name));
    const foreign = present.find((name) => wanted.has(name) && !isOurs(name));
    if (foreign)
      throw new Error(
        `${short(foreign)} was not generated, so it is left alone. Move it, or choose another --out.`,
      );
    const stale = present.filter((name) => !wanted.has(name) && isOurs(name));

    if (flags.has('check')) {
      const outdated = [...wanted].filter(
        ([name, code]) => !existsSync(name) || withoutBuildTime(read(name)) !== withoutBuildTime(code),
      );
      for (const name of [...outdated.map(([each]) => each), ...stale])
        console.error(`${short(name)} is out of date. Run \`beanpath generate\`.`);
      return outdated.length + stale.length > 0 ? 1 : 0;
    }
    if (wanted.size === 0) console.log('No class asks for generated code.');
    for (const [name, code] of wanted) {
      mkdirSync(out, { recursive: true });
      if (!existsSync(name) || read(name) !== code) writeFileSync(name, code);
      console.log(`Wrote ${short(name)}`);
    }
    for (const name of stale) {
      rmSync(name);
      console.log(`Removed ${short(name)}`);
    }
    return 0;
  },
};
