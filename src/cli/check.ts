import { createRuntime } from '../app/create-runtime.ts';
import { checkModel } from '../model/checks/check-model.ts';
import { findingText } from '../model/checks/finding.ts';
import { shapeOfClass } from '../model/facts/class-shape.ts';
import type { Command } from './command.ts';
import { withDomain } from './load-domain.ts';

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

export const check: Command = {
  usage: '<domain>',
  summary: 'Check the classes against the conventions; exit 1 on errors',
  flags: {},
  run: ([file]) =>
    withDomain(file!, ({ options, otherClasses }) => {
      const runtime = createRuntime(options);
      runtime.requireModules();
      const findings = checkModel(runtime.classes.map(shapeOfClass), otherClasses.map(shapeOfClass));
      for (const finding of findings) console.log(findingText(finding));
      const errors = findings.filter(({ severity }) => severity === 'error').length;
      console.log(`${counted(errors, 'error')}, ${counted(findings.length - errors, 'warning')}`);
      return errors > 0 ? 1 : 0;
    }),
};
