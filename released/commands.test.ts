import { expect, test } from 'vitest';
import { beanpath, commandsOf } from './freezing/commands.mjs';
import { checkout, releases } from './releases.ts';

/** The words of `csv|json` or `<add|remove>`. A name such as `file` has none, and stands for any value. */
const choicesIn = (value) => (value.includes('|') ? value.match(/[\w-]+/g) : []);

function lostChoices(released, today) {
  if (choicesIn(today).length === 0 && choicesIn(released).length === 0) return [];
  if (choicesIn(released).length === 0) return [`takes only ${today}`];
  const lost = choicesIn(released).filter((choice) => !today.match(/[\w-]+/g).includes(choice));
  return lost.map((choice) => `no longer offers ${choice}`);
}

function lossesOf(released, today) {
  if (!today) return ['is gone'];
  const losses = [];
  const required = ({ arguments: all }) => all.filter((word) => !word.startsWith('[')).length;
  const repeats = ({ arguments: all }) => all.some((word) => word.includes('...'));
  if (required(today) > required(released)) losses.push('requires more arguments');
  if (!repeats(today) && (repeats(released) || today.arguments.length < released.arguments.length))
    losses.push('takes fewer arguments');
  for (const [index, word] of released.arguments.entries())
    losses.push(...lostChoices(word, today.arguments[index] ?? ''));
  for (const [flag, value] of Object.entries(released.flags)) {
    const now = today.flags[flag];
    if (now === undefined) losses.push(`${flag} is gone`);
    else if ((value === null) !== (now === null))
      losses.push(`${flag} ${now ? 'needs a' : 'takes no'} value`);
    else if (value) losses.push(...lostChoices(value, now).map((loss) => `${flag} ${loss}`));
  }
  return losses;
}

test.each(releases)('no command, argument or flag of $version is gone or narrower', async ({ json }) => {
  const today = await commandsOf(checkout);
  const losses = Object.entries(json('commands.json')).flatMap(([name, released]) =>
    lossesOf(released, today[name]).map((loss) => `beanpath ${name} ${loss}`),
  );
  expect(losses).toEqual([]);
});

test('the spellings that the help does not list still work', async () => {
  const given = [['--version'], ['-v'], ['-h'], ['help', 'print']];
  expect(await Promise.all(given.map((args) => beanpath(checkout, args)))).toEqual([
    expect.stringMatching(/^\d+\.\d+\.\d+/),
    expect.stringMatching(/^\d+\.\d+\.\d+/),
    expect.stringContaining('Usage: beanpath <command>'),
    expect.stringContaining('Usage: beanpath print'),
  ]);
});
