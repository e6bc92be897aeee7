import { reflectSource } from '../compiler/source/reflect-source.ts';
import { collect, findingText, type WarningId } from '../model/checks/finding.ts';
import { shownShapes } from '../model/checks/reach.ts';
import { checkInputs } from '../model/checks/warnings/missing-inputs.ts';
import type { Bean } from '../model/elements/bean.ts';
import { printModel } from '../model/elements/print-model.ts';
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
    const findings = collect<WarningId>('warning', (on) => {
      for (const shape of shownShapes([(model.root as Bean).shape!])) checkInputs(shape, on(shape));
    });
    for (const finding of findings) if (finding.id === 'no-widget') console.error(findingText(finding));
  },
};
