import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { createApp, defineModule, Inject, Logger, token, Value } from 'beanpath';
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import * as z from 'zod';

let logged;
beforeEach(() => {
  logged = [];
  for (const level of ['debug', 'info', 'warn', 'error'])
    vi.spyOn(console, level).mockImplementation((...parts) => logged.push(parts.join(' ')));
});
afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

describe('hooks', () => {
  function recording(steps, name, failing, imports = []) {
    const hook = (phase) => async () => {
      steps.push(`${phase} ${name}`);
      if (phase === failing) throw new Error(`${name} failed`);
    };
    return defineModule({
      name,
      imports,
      hooks: Object.fromEntries(
        ['beforeStart', 'start', 'started', 'stop'].map((phase) => [phase, hook(phase)]),
      ),
    });
  }

  test('a module runs once, after its imports, and all stop although one fails', async () => {
    const steps = [];
    const a = recording(steps, 'a');
    const app = createApp({ modules: [recording(steps, 'b', 'stop', [a]), a] });
    await app.start();
    await expect(app.stop()).rejects.toThrow('b failed');
    expect(steps.join(', ')).toBe(
      'beforeStart a, beforeStart b, start a, start b, started a, started b, stop b, stop a',
    );
  });

  test('a failed start stops what had started', async () => {
    const steps = [];
    const app = createApp({
      modules: [recording(steps, 'a'), recording(steps, 'b', 'start'), recording(steps, 'c')],
    });
    await expect(app.start()).rejects.toThrow('b failed');
    expect(steps.slice(3)).toEqual(['start a', 'start b', 'stop a']);
  });

  test('the start does not wait for the background, whose error is logged once, with the id that the hook hears', async () => {
    let fail;
    const error = vi.fn();
    const hooks = { started: () => new Promise((_, reject) => (fail = reject)), error };
    await createApp({ modules: [defineModule({ name: 'slow', hooks })] }).start();
    fail(new Error('Late'));
    await vi.waitFor(() => expect(error).toHaveBeenCalledOnce());
    expect(logged).toEqual([`[beanpath] Error ${error.mock.calls[0][1]}: Error: Late`]);
  });
});

test('a later provider overrides, and a condition leaves a module out', async () => {
  const Sender = token<string>('Sender');
  const providing = (name, more) =>
    defineModule({ name, providers: [{ provide: Sender, useValue: name }], ...more });
  const modules = [
    providing('base', { config: { 'sms.on': z.boolean().default(false) } }),
    providing('sms', { when: (config) => config.get('sms.on'), config: { 'sms.account': z.string() } }),
  ];
  const off = createApp({ modules });
  await off.start();
  expect([off.get(Sender), createApp({ modules, config: { sms: { on: true } } }).get(Sender)]).toEqual([
    'base',
    'sms',
  ]);
  await expect(createApp({ modules: [providing('twin'), providing('twin')] }).start()).rejects.toThrow(
    'Two modules are named twin',
  );
});

describe('configuration', () => {
  class Mailer {
    @Value('mail.port') port!: number;
    @Value('mail.from') from!: string;
    @Value('${mail.host}:${mail.port} ${mail.mode:plain}') address!: string;
  }
  const config = {
    mail: {
      port: z.int().default(1),
      host: z.string().default('localhost'),
      from: z.string().default('post@${mail.host}'),
    },
  };
  const modules = [defineModule({ name: 'mail', providers: [Mailer], config })];

  test('each layer overrides those below it', () => {
    const folder = mkdtempSync(path.join(tmpdir(), 'beanpath-'));
    const { length } = process.argv;
    onTestFinished(() => {
      rmSync(folder, { recursive: true });
      process.argv.length = length;
    });
    const port = () => createApp({ modules, config: { 'mail.port': 2 } }).get(Mailer).port;
    const ports = [createApp({ modules }).get(Mailer).port, port()];
    writeFileSync(path.join(folder, 'settings.json'), '\uFEFF{ "mail": { "port": 3 } }');
    vi.stubEnv('BEANPATH_CONFIG_FILE', path.join(folder, 'settings.json'));
    ports.push(port());
    vi.stubEnv('MAIL_PORT', '4');
    ports.push(port());
    process.argv.push('--mail.port=5');
    expect([...ports, port()]).toEqual([1, 2, 3, 4, 5]);
  });

  test('placeholders resolve, and text stays text', () => {
    vi.stubEnv('MAIL_HOST', '007');
    const { from, address } = createApp({ modules }).get(Mailer);
    expect([from, address]).toEqual(['post@007', '007:1 plain']);
  });

  test('a bad value stops the start, naming its key and layer', async () => {
    const start = (given) => createApp({ modules, config: given }).start();
    await expect(start({ 'mail.port': '25' })).rejects.toThrow(
      'key mail.port has a bad value in createApp({ config })',
    );
    await expect(start({ 'mail.host': '${mail.from}' })).rejects.toThrow('mail.host → mail.from → mail.host');
    await expect(start({ 'mail.host': '${nowhere}' })).rejects.toThrow('needs the configuration key nowhere');
    await start({ 'mail.prot': 25 });
    expect(logged.at(-1)).toContain('Nothing uses the configuration key mail.prot');
    vi.stubEnv('MAIL_PORT', 'many');
    await expect(start()).rejects.toThrow(
      'key mail.port has a bad value in the environment variable MAIL_PORT',
    );
  });
});

test("a logger has its module's name and level", () => {
  class Loud {
    @Inject(Logger) log!: Logger;
  }
  class Quiet extends Loud {}
  const app = createApp({
    modules: [
      defineModule({ name: 'loud', providers: [Loud] }),
      defineModule({ name: 'quiet', providers: [Quiet] }),
    ],
    config: { log: { level: 'warn', loud: 'debug' } },
  });
  for (const { log } of [app.get(Loud), app.get(Quiet)]) {
    log.debug('detail');
    log.warn('trouble');
  }
  expect(logged).toEqual(['[loud] detail', '[loud] trouble', '[quiet] trouble']);
});
