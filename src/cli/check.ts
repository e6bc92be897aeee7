import { createRuntime } from '../app/create-runtime.ts';
import { domainOf } from '../app/domain-file.ts';
import type { Runtime } from '../app/runtime/runtime.ts';
import { warningsOf } from '../app/runtime/start-warnings.ts';
import { collect, type Finding, findingText, type WarningId } from '../model/checks/finding.ts';
import { messageOf } from '../model/text/language.ts';
import type { Command } from './command.ts';
import { appFlags } from './database-flags.ts';
import { withDomain } from './load-domain.ts';

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** A missing service or setting stops the start. It is a warning here, since a server may be given more. */
function unmetNeeds({ injector, classes }: Runtime): Finding[] {
  return collect<WarningId>('warning', (on) => {
    try {
      injector.verify(classes);
    } catch (error) {
      on({ name: 'The app cannot start as it is' })('unmet-need', undefined, messageOf(error));
    }
  });
}

export const check: Command = {
  usage: '<domain>',
  summary: 'Check the classes against the conventions; exit 1 on errors',
  flags: { module: appFlags.module! },
  run: ([file], flags) =>
    withDomain(file!, async ({ options }, load) => {
      const own = flags.text('module');
      const modules = [...options.modules!, ...(own ? domainOf(await load(own)).options.modules! : [])];
      const runtime = createRuntime({ ...options, modules }, { warningsOf });
      runtime.requireModules();
      const found = await runtime.check();
      const findings = [...found.errors, ...found.warnings, ...unmetNeeds(runtime)];
      for (const finding of findings) console.log(findingText(finding));
      const errors = findings.filter(({ severity }) => severity === 'error').length;
      console.log(`${counted(errors, 'error')}, ${counted(findings.length - errors, 'warning')}`);
      return errors > 0 ? 1 : 0;
    }),
};
