import type { Group } from '../plan/groups.ts';
import { camelCase, Names } from '../plan/names.ts';
import type { EntityPlan } from '../plan/plan.ts';
import { enclosed, indented, lineComment, quoted } from './code.ts';
import { specifier } from './entity-file.ts';

function moduleLines(lead: string, name: string, option: string, items: readonly string[]): string[] {
  const [line, ...more] = enclosed(
    `${lead} defineModule({ name: ${quoted(name)}, ${option}: [`,
    items,
    '] });',
  );
  if (more.length === 0) return [line!];
  const options = [`name: ${quoted(name)},`, ...enclosed(`${option}: [`, items, '],', 2)];
  return [`${lead} defineModule({`, ...indented(options), '});'];
}

const statement = (verb: string, { className, file }: EntityPlan): string =>
  `${verb} { ${className} } from ${specifier('domain.ts', file)};`;

function withModules(groups: readonly Group[]): string[] {
  const names = new Names(['define']);
  const modules = groups.map(({ words, entities }) => ({
    name: names.take(camelCase(words.length > 0 ? words : ['other'])),
    classes: entities.map(({ className }) => className),
  }));
  const constants = modules.map(({ name }) => `${name}Module`);
  return [
    "import { defineModule } from 'beanpath';",
    ...groups.flatMap(({ entities }) => entities.map((entity) => statement('import', entity))),
    '',
    ...modules.flatMap(({ name, classes }, at) => [
      ...moduleLines(`const ${constants[at]} =`, name, 'entities', classes),
      '',
    ]),
    ...moduleLines('export default', names.take('database'), 'imports', constants),
  ];
}

/** `notes` tell of the tables that have no class. */
export function domainFile(groups: readonly Group[], notes: readonly string[]): string {
  const lines =
    groups.length > 1
      ? withModules(groups)
      : groups[0]!.entities.map((entity) => statement('export', entity));
  return [...lines, ...(notes.length > 0 ? ['', ...notes.flatMap(lineComment)] : []), ''].join('\n');
}
