import { definitionOf, type Generator } from './definition.ts';

function buildTime(): Date {
  const epoch = process.env.SOURCE_DATE_EPOCH;
  if (!epoch) return new Date();
  if (/^\d{1,11}$/.test(epoch)) return new Date(Number(epoch) * 1000);
  throw new Error(`SOURCE_DATE_EPOCH must be a whole number of seconds, not "${epoch}".`);
}

/** Generated code without its build time, which alone may differ between two runs. */
export const withoutBuildTime = (code: string): string => code.replace(/\{ builtAt: "[\dT:.Z-]+" \}/, '');

/** The time of the build. */
export const version: Generator = (node, input) => {
  const { name } = definitionOf(node, 'BuildVersionDefinition', input) ?? {};
  if (!name) return undefined;
  return {
    name,
    code: `/** When this build was made, in UTC. */\nexport const ${name} = { builtAt: "${buildTime().toISOString()}" } as const;\n`,
  };
};
