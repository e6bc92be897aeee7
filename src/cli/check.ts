import { createRuntime } from '../app/create-runtime.ts';
import { domainOf } from '../app/domain-file.ts';
import type { Runtime } from '../app/runtime/runtime.ts';
import { warningsOf } from '../app/runtime/start-warnings.ts';
import { collect, type Finding, findingText, type WarningId } from '../model/checks/finding.ts';
import { messageOf } from '../model/text/language.ts';
import { type Command, type Flags, UsageError } from './command.ts';
import { appFlags, givenDatabase } from './database-flags.ts';
import { withDomain } from './load-domain.ts';
import { hasTable } from './locations.ts';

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

/** Compares the entities that have `table` with their database, if one is named. */
async function drift(runtime: Runtime, flags: Flags): Promise<Finding[]> {
  const location = givenDatabase(flags);
  if (!runtime.classes.some(hasTable)) {
    if (flags.has('db')) throw new UsageError('--db checks entities that have `table`, and there are none.');
    return [];
  }
  if (!location) return [];
  const [{ visiting }, { describeDatabase }, { driftFindings }] = await Promise.all([
    import('../stores/sql/connecting/ownership.ts'),
    import('../stores/sql/foreign/schema/describe.ts'),
    import('./pull/drift.ts'),
  ]);
  const info = await visiting(location, describeDatabase);
  // This constructs domain objects, which may ask for services.
  return runtime.injector.root.run(() => driftFindings(runtime.catalog, info));
}

export const check: Command = {
  usage: '<domain>',
  summary: 'Check the classes against the conventions; exit 1 on errors',
  flags: {
    module: appFlags.module!,
    db: {
      value: 'file or URL',
      help: 'Compares the entities that have `table` with this database. By default $BEANPATH_DB',
    },
  },
  run: ([file], flags) =>
    withDomain(file!, async ({ options }, load) => {
      const own = flags.text('module');
      const modules = [...options.modules!, ...(own ? domainOf(await load(own)).options.modules! : [])];
      const runtime = createRuntime({ ...options, modules }, { warningsOf });
      runtime.requireModules();
      const found = await runtime.check();
      // Classes with errors may not say what their columns are.
      const drifted = found.errors.length === 0 ? await drift(runtime, flags) : [];
      const findings = [...found.errors, ...found.warnings, ...unmetNeeds(runtime), ...drifted];
      for (const finding of findings) console.log(findingText(finding));
      const errors = findings.filter(({ severity }) => severity === 'error').length;
      console.log(`${counted(errors, 'error')}, ${counted(findings.length - errors, 'warning')}`);
      return errors > 0 ? 1 : 0;
    }),
};
