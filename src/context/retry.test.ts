import { Retry } from 'beanpath';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';

beforeEach(() => vi.useFakeTimers());
afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

function failing(errors, options) {
  class Client {
    calls = 0;
    @Retry({ when: (error) => error === 'busy', ...options })
    async send(text: string) {
      if (this.calls++ < errors.length) throw errors[this.calls - 1];
      return text;
    }
  }
  const client = new Client();
  return { client, outcome: client.send('sent').catch((error) => `failed: ${error}`) };
}

test('waits grow, with jitter, up to the cap', async () => {
  const delays = [];
  const { outcome } = failing(Array(4).fill('busy'), {
    attempts: 5,
    delay: 100,
    maxDelay: 300,
    onRetry: ({ delay }) => delays.push(delay),
  });
  await vi.runAllTimersAsync();
  expect(await outcome).toBe('sent');
  for (const [index, most] of [100, 200, 300, 300].entries())
    expect(delays[index] / most).toSatisfy((share) => share >= 0.5 && share <= 1);
  expect(delays[2]).not.toBe(delays[3]);
});

test.each([
  ['the limit', ['busy', 'busy', 'busy'], {}, 3, 'busy'],
  ['an error that is not transient', ['busy', 'wrong'], {}, 2, 'wrong'],
  ['the hook', ['busy'], { onRetry: () => false }, 1, 'busy'],
])('%s ends the retries', async (_, errors, options, calls, last) => {
  const { client, outcome } = failing(errors, options);
  await vi.runAllTimersAsync();
  expect([await outcome, client.calls]).toEqual([`failed: ${last}`, calls]);
});

test('a retry waits while the browser is offline', async () => {
  const window = new EventTarget();
  vi.stubGlobal('navigator', { onLine: false });
  vi.stubGlobal('addEventListener', window.addEventListener.bind(window));
  const { client, outcome } = failing(['busy']);
  await vi.runAllTimersAsync();
  expect(client.calls).toBe(1);
  window.dispatchEvent(new Event('online'));
  expect(await outcome).toBe('sent');
});
