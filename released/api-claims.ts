/**
 * Turns an API report into a module that compiles only while today's declarations keep its promises.
 *
 * Each export `X` is declared as `Released_X`, while the names within it mean today's exports. So every
 * declaration is judged by itself, and one that has grown does not count against those that name it.
 */

interface Notes {
  context: string;
  madeByBeanpath: string[];
  madeByBoth: string[];
  typeArguments: Record<string, string>;
  mayWiden: Record<string, string>;
}

/** Some lines of the module, and what an error in them means. */
export interface Claim {
  code: string;
  fault: string;
}

/** Assignability overlooks a lost optional member or parameter, so `Gone` lists their paths. */
const tools = `
declare function accepts<To>(): <From extends To>() => From;
interface Sample { name: string; size: { width: number }; rows: { note?: string }[]; ship(to: string): void }
type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
type KeysOf<T> = T extends readonly unknown[] ? keyof T & \`\${number}\` : T extends object ? keyof T & string : never;
type At<T, K> = T extends object ? (K extends keyof T ? T[K] : never) : never;
type ItemOf<T> = T extends readonly (infer Item)[] ? (number extends T['length'] ? Item : never) : never;
type ResultOf<T> = T extends (...args: never) => infer Result ? Awaited<Result> : never;
type ArgumentsOf<T> = T extends (...args: infer Args) => unknown ? Args
  : T extends abstract new (...args: infer Args) => unknown ? Args : never;
type Gone<Old, New, Where extends string, Depth extends 0[] = []> =
  [Old] extends [never] ? never : unknown extends New ? never
  : Same<Old, New> extends true ? never : Depth['length'] extends 6 ? never
  : | { [K in KeysOf<Old>]: K extends KeysOf<New>
        ? Gone<At<Old, K>, At<New, K>, \`\${Where}.\${K}\`, [...Depth, 0]> : \`\${Where}.\${K}\` }[KeysOf<Old>]
    | Gone<ItemOf<Old>, ItemOf<New>, \`\${Where}[]\`, [...Depth, 0]>
    | Gone<ArgumentsOf<Old>, ArgumentsOf<New>, \`\${Where}.arguments\`, [...Depth, 0]>
    | Gone<ResultOf<Old>, ResultOf<New>, \`\${Where}()\`, [...Depth, 0]>;
`;

const heading = /^(?:abstract )?(class|const|function|interface|namespace|type) (\w+)/gm;
const method = /^ {2}(?:abstract )?(?!constructor)(\w+)([<(][^]*?;)(?=\n {2}[^ }]|\n})/gm;

const ambient = (declaration: string): string =>
  declaration.replace(heading, 'declare $&').replace(/import\("\.[^"]*"\)\./g, '');

function claimsOn(declaration: string, entry: string, notes: Notes): Claim[] {
  const [[, kind, name]] = declaration.matchAll(heading);
  const released = `Released_${name}`;
  const renamed =
    kind === 'class'
      ? ambient(declaration).replace(new RegExp(`\\b${name}\\b`, 'g'), released)
      : ambient(declaration).replace(new RegExp(`^(declare \\w+) ${name}\\b`, 'gm'), `$1 ${released}`);
  const claims = [
    { code: `import { ${name} } from '${entry}';`, fault: `${name} is gone from ${entry}` },
    { code: renamed, fault: `${name} no longer fits the types that it names` },
  ];
  function fits(from: string, to: string, fault: string): void {
    claims.push({ code: `accepts<${to}>()<${from}>();`, fault: `${name} ${fault}` });
  }
  function keepsMembers(old: string, today: string): void {
    fits(`Gone<${old}, ${today}, '${name}'>`, 'never', 'has lost a member, an option or a parameter');
  }

  if (kind !== 'interface' && kind !== 'type') {
    fits(`typeof ${name}`, `typeof ${released}`, 'takes or gives less');
    keepsMembers(`typeof ${released}`, `typeof ${name}`);
    if (kind !== 'class') return claims;
    fits(`ArgumentsOf<typeof ${released}>`, `ArgumentsOf<typeof ${name}>`, 'is constructed from less');
  }
  const given = notes.typeArguments[name] ? `<${notes.typeArguments[name]}>` : '';
  const [old, today] = [released + given, name + given];
  keepsMembers(old, today);
  const isOnlyRead = kind === 'class' || notes.madeByBeanpath.includes(name);
  if (!isOnlyRead) fits(old, today, 'no longer takes all that it did');
  if (!isOnlyRead && !notes.madeByBoth.includes(name)) return claims;
  fits(today, old, 'no longer gives all that it did');

  // The compiler lets a method's parameters narrow, but not those of a call signature.
  const typeParameters = /^interface \w+(<.*?>)(?: extends .*)? \{$/m.exec(declaration)?.[1] ?? '';
  for (const { 1: member, 2: signature, index } of declaration.matchAll(method)) {
    const call = `${released}_${member}_${index}`;
    claims.push({
      code: `interface ${call}${typeParameters} { ${signature} }`,
      fault: `${name} is unreadable`,
    });
    fits(`${today}['${member}']`, call + given, `takes or gives less in ${member}()`);
  }
  return claims;
}

/** A type that is not exported may be renamed, so it stays as released and is compared where it is used. */
function claimsOnHidden(declaration: string, { mayWiden }: Notes): Claim[] {
  const [[, , name]] = declaration.matchAll(heading);
  if (!mayWiden[name]) return [{ code: ambient(declaration), fault: `${name} no longer compiles` }];
  const lines = [
    declaration.replace(name, `Released_${name}`),
    `type ${name} = ${mayWiden[name]};`,
    `accepts<${name}>()<Released_${name}>();`,
  ];
  return [{ code: lines.join('\n'), fault: `${name} no longer takes all that it did` }];
}

export function claimsOf(report: string, notes: Notes): Claim[] {
  const claims = [{ code: notes.context + tools, fault: 'The context of the report does not compile' }];
  let entry: string | undefined;
  for (const block of report.trim().split('\n\n')) {
    if (block.startsWith('// ')) entry = /^\/\/ (beanpath\S*)$/.exec(block)?.[1];
    else if (entry) claims.push(...claimsOn(block, entry, notes));
    else claims.push(...claimsOnHidden(block, notes));
  }
  return claims;
}
