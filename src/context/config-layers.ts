/** One source of configuration values. */
export interface Layer {
  /** Names the layer for one key, as a message would: "the environment variable MAIL_FROM". */
  name(key: string): string;
  read(key: string): unknown;
  /** Its keys, where they are all meant for this app. */
  keys?: readonly string[];
  /** Its values are text, also where a number or list is meant. */
  isText?: boolean;
}

type Values = Readonly<Record<string, unknown>>;

const isNested = (value: unknown): value is Values =>
  typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;

/** The value at a dotted key, however the object splits that key into steps. */
function valueAt(values: Values, key: string): unknown {
  if (Object.hasOwn(values, key)) return values[key];
  for (const [name, inner] of Object.entries(values)) {
    const found =
      key.startsWith(`${name}.`) && isNested(inner) ? valueAt(inner, key.slice(name.length + 1)) : undefined;
    if (found !== undefined) return found;
  }
  return undefined;
}

const leafKeys = (values: Values): string[] =>
  Object.entries(values).flatMap(([name, value]) =>
    isNested(value) ? leafKeys(value).map((key) => `${name}.${key}`) : [name],
  );

export const objectLayer = (name: string, values: Values): Layer => ({
  name: () => name,
  read: (key) => valueAt(values, key),
  keys: leafKeys(values),
});

/** What is used of Node's `process`. Browsers have none, and no Node module is imported here. */
interface NodeProcess {
  argv: string[];
  env: Record<string, string | undefined>;
  getBuiltinModule(name: 'node:fs'): {
    existsSync(file: string): boolean;
    readFileSync(file: string, encoding: 'utf8'): string;
  };
}

function flagLayer({ argv }: NodeProcess): Layer {
  const read = (key: string): string | undefined => {
    const index = argv.findLastIndex((word) => word === `--${key}` || word.startsWith(`--${key}=`));
    if (index < 0) return undefined;
    if (argv[index] !== `--${key}`) return argv[index]!.slice(key.length + 3);
    return argv[index + 1]?.startsWith('--') === false ? argv[index + 1] : 'true';
  };
  return { name: (key) => `the flag --${key}`, read, isText: true };
}

function environmentLayer({ env }: NodeProcess): Layer {
  const variable = (key: string): string => {
    const name = key
      .replace(/([a-z\d])([A-Z])/g, '$1_$2')
      .replace(/\W/g, '_')
      .toUpperCase();
    // A key such as `user` or `path` must not pick up what every shell sets.
    const mayBeBare = key.includes('.') || key === name;
    return mayBeBare && env[`BEANPATH_${name}`] === undefined ? name : `BEANPATH_${name}`;
  };
  return {
    name: (key) => `the environment variable ${variable(key)}`,
    read: (key) => env[variable(key)],
    isText: true,
  };
}

function fileLayers(node: NodeProcess): Layer[] {
  const files = node.getBuiltinModule('node:fs');
  const named = (flagLayer(node).read('config-file') as string | undefined) ?? node.env.BEANPATH_CONFIG_FILE;
  const file = named ?? 'beanpath.config.json';
  if (!files.existsSync(file)) {
    if (named) throw new Error(`The configuration file ${file} does not exist.`);
    return [];
  }
  try {
    const values: unknown = JSON.parse(files.readFileSync(file, 'utf8').replace(/^\uFEFF/, ''));
    if (isNested(values)) return [objectLayer(`the file ${file}`, values)];
  } catch (error) {
    // The parser's own message quotes the file, which may hold secrets.
    if (!(error instanceof SyntaxError)) throw error;
  }
  throw new Error(`The configuration file ${file} must hold one valid JSON object.`);
}

/** In Node: the file, the environment and the flags, lowest first. */
export function outsideLayers(): Layer[] {
  const node = (globalThis as { process?: Partial<NodeProcess> }).process;
  if (!node?.getBuiltinModule) return [];
  return [
    ...fileLayers(node as NodeProcess),
    environmentLayer(node as NodeProcess),
    flagLayer(node as NodeProcess),
  ];
}
