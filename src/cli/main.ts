#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { inspect } from 'node:util';
import { ownRoot } from '../compiler/own-package.ts';
import { messageOf } from '../model/text/language.ts';
import { didYouMean } from '../model/text/words.ts';
import { check } from './check.ts';
import { type Command, runCommand, table, UsageError } from './command.ts';
import { dev } from './dev.ts';
import { exportCommand } from './export.ts';
import { generate } from './generate.ts';
import { importCommand } from './import.ts';
import { open } from './open/open.ts';
import { print } from './print.ts';
import { pull } from './pull/pull.ts';
import { withoutPasswords } from './secrets.ts';
import { serve } from './serve.ts';
import { user } from './user.ts';

const commands = new Map<string, Command>(
  Object.entries({
    open,
    dev,
    pull,
    serve,
    user,
    import: importCommand,
    export: exportCommand,
    print,
    check,
    generate,
  }),
);

const help = `Usage: beanpath <command> [flags]

${table([...commands].map(([name, { usage, summary }]) => [`${name} ${usage}`, summary]))}

<domain> is a file that exports entities or, as its default, a module.
Run \`beanpath <command> --help\` for a command's flags.`;

async function main([name, ...args]: string[]): Promise<number | void> {
  if (name === '--version' || name === '-v') {
    return console.log(
      (JSON.parse(readFileSync(path.join(ownRoot(), 'package.json'), 'utf8')) as { version: string }).version,
    );
  }
  if (name === 'help' && args[0]) return main([args[0], '--help']);
  if (name === 'help' || name === '--help' || name === '-h') return console.log(help);
  if (name === undefined) throw new UsageError(help);
  const command = commands.get(name);
  if (command) return runCommand(name, command, args);
  throw new UsageError(
    `There is no command "${name}".${didYouMean(name, commands.keys()) || ' Run `beanpath --help`.'}`,
  );
}

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => process.exit(error.code === 'EPIPE' ? 0 : 1));

try {
  process.exitCode = (await main(process.argv.slice(2))) ?? 0;
} catch (error) {
  console.error(
    withoutPasswords(process.env.DEBUG ? inspect(error) : messageOf(error), process.argv.slice(2)),
  );
  process.exitCode = error instanceof UsageError ? 2 : 1;
}
