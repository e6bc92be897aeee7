import { reflectSource } from '../compiler/reflect-source.ts';
import type { Bean } from '../model/bean.ts';
import { checkModel } from '../model/checks.ts';
import { findingText } from '../model/finding.ts';
import { printModel } from '../model/print-model.ts';
import type { Command } from './command.ts';

export const print: Command = {
  usage: '<domain> <class>',
  summary: 'Show the elements of a class, without running any of its code',
  flags: {
    json: { help: 'Write an array of { path, kind, title }' },
    shallow: { help: 'Stop at the first level' },
  },
  async run([file, className], flags) {
    const model = reflectSource(file!, className!, { shallow: flags.has('shallow') });
    const listed = model.elements.map(({ path, kind, title }) => ({ path, kind, title }));
    console.log(flags.has('json') ? JSON.stringify(listed, undefined, 2) : printModel(model));
    const findings = checkModel([], [(model.root as Bean).shape!]);
    for (const finding of findings) if (finding.id === 'no-widget') console.error(findingText(finding));
  },
};
