import { equal } from 'node:assert/strict';
import { compare, counted } from '../harness.mjs';

const typed = 'the quick brown fox jumps over the lazy dog';

async function measure(page, devtools, count) {
  await page.evaluate((fields) => prepare(fields), count);
  const shown = await page.evaluate(
    (fields) => timed(show, () => document.querySelectorAll('input').length === fields),
    count,
  );
  await devtools.send('Performance.enable');
  const scriptTime = async () =>
    (await devtools.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'ScriptDuration')
      .value * 1000;
  await page.evaluate(() => document.querySelectorAll('input')[1].focus());
  await page.waitForTimeout(300);
  const before = await scriptTime();
  for (const letter of typed) {
    await page.keyboard.type(letter);
    await page.evaluate(() => painted());
  }
  const keystroke = ((await scriptTime()) - before) / typed.length;
  equal(await page.evaluate(() => valueAt('field1')), typed);
  await page.evaluate(() => type(document.querySelector('input'), 'lock'));
  await page.waitForFunction(
    (ruled) => document.querySelectorAll('input:is([disabled], [readonly]), output').length === ruled,
    count / 10,
  );
  return { 'show, ms': shown, 'script per keystroke, ms': keystroke };
}

export async function forms(pages) {
  const peers = {
    beanpath: 'beanpath',
    'by hand': 'hand',
    'react-jsonschema-form': 'rjsf',
    'react-admin': 'admin',
  };
  for (const [count, rounds, contenders] of [
    [200, 15, 4],
    [2000, 7, 4],
    [20_000, 1, 2],
  ]) {
    const entries = Object.entries(peers)
      .slice(0, contenders)
      .map(([name, page]) => [name, () => pages.on(`${page}-form`, (...open) => measure(...open, count))]);
    await compare(`Form of ${counted(count)} fields`, Object.fromEntries(entries), rounds);
  }
}
