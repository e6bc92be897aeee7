import { execFile } from 'node:child_process';
import path from 'node:path';
import { promisify } from 'node:util';

/** Runs the built command of a checkout, and resolves with what it prints. */
export async function beanpath(checkout, args, input = '') {
  const running = promisify(execFile)(process.execPath, [path.join(checkout, 'dist/cli/main.js'), ...args]);
  running.child.stdin.end(input);
  return (await running).stdout;
}

/** Each command's arguments and flags, as its help tells them. A switch has the value null. */
export async function commandsOf(checkout) {
  const names = [...(await beanpath(checkout, ['--help'])).matchAll(/^ {2}(\w+) /gm)].map(([, name]) => name);
  async function describe(name) {
    const help = await beanpath(checkout, [name, '--help']);
    const [, usage] = /^Usage: beanpath \w+ ?(.*)/.exec(help);
    const flags = [...help.matchAll(/^ {2}(--[\w-]+)(?: <(.+?)>)?/gm)];
    return {
      arguments: usage.split(' ').filter(Boolean),
      flags: Object.fromEntries(flags.map(([, flag, value = null]) => [flag, value])),
    };
  }
  return Object.fromEntries(await Promise.all(names.map(async (name) => [name, await describe(name)])));
}
