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

/** Views come after the tables. */
const classesOf = ({ entities }: Group): string[] =>
  entities
    .toSorted((a, b) => Number(a.table.isView) - Number(b.table.isView))
    .map(({ className }) => className);

const importOf = ({ className, file }: EntityPlan): string =>
  `import { ${className} } from ${specifier('domain.ts', file)};`;

/** A module gives the navigation its order, which would else be that in which the files happen to load. */
function modulesFor(groups: readonly Group[]): string[] {
  if (groups.length === 1)
    return moduleLines('export default', 'database', 'entities', classesOf(groups[0]!));
  const names = new Names(['define']);
  const modules = groups.map(({ words }) => names.take(camelCase(words.length > 0 ? words : ['other'])));
  const constants = modules.map((name) => `${name}Module`);
  return [
    ...groups.flatMap((group, at) => [
      ...moduleLines(`const ${constants[at]} =`, modules[at]!, 'entities', classesOf(group)),
      '',
    ]),
    ...moduleLines('export default', names.take('database'), 'imports', constants),
  ];
}

/** `notes` tell of the tables that have no class. */
export function domainFile(groups: readonly Group[], notes: readonly string[]): string {
  return [
    "import { defineModule } from 'beanpath';",
    ...groups.flatMap(({ entities }) => entities.map(importOf)),
    '',
    ...modulesFor(groups),
    ...(notes.length > 0 ? ['', ...notes.flatMap(lineComment)] : []),
    '',
  ].join('\n');
}
