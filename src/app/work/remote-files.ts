/** Files whose bytes are still on a server. */
import { thumbnails } from '../../data/records/thumbnails.ts';
import { shapeOfObject } from '../../model/facts/class-shape.ts';
import { isDomainObject } from '../../model/values/live-values.ts';
import { entityOf } from '../../model/values/record-key.ts';

const fetchers = new WeakMap<Blob, () => Promise<Blob>>();

/** The file with its bytes, as the browser's own functions need it. */
export const wholeFile = async (file: Blob): Promise<Blob> => fetchers.get(file)?.() ?? file;

/** What to show of an image: its thumbnail, where that saves fetching it. */
export async function previewOf(file: Blob): Promise<Blob | string> {
  return (fetchers.has(file) && thumbnails.get(file)) || wholeFile(file);
}

/** Gives an empty file or blob a size, and methods that fetch the bytes when they are first read. */
export function withLateBytes<T extends Blob>(empty: T, size: number, load: () => Promise<Blob>): T {
  let loading: Promise<Blob> | undefined;
  const whole = (): Promise<Blob> =>
    (loading ??= load().catch((error: unknown) => {
      loading = undefined;
      throw error;
    }));
  const bytes = async (): Promise<Uint8Array> => new Uint8Array(await (await whole()).arrayBuffer());
  const within = (index: number): number => Math.max(0, Math.min(size, index < 0 ? size + index : index));
  const members = {
    size,
    bytes,
    arrayBuffer: async () => (await whole()).arrayBuffer(),
    text: async () => (await whole()).text(),
    stream: () =>
      new ReadableStream({
        async start(controller) {
          controller.enqueue(await bytes());
          controller.close();
        },
      }),
    slice: (start = 0, end = size, type = '') =>
      withLateBytes(new Blob([], { type }), Math.max(0, within(end) - within(start)), async () =>
        (await whole()).slice(start, end, type),
      ),
  };
  for (const [name, value] of Object.entries(members)) Object.defineProperty(empty, name, { value });
  fetchers.set(empty, whole);
  return empty;
}

/** Puts the whole file in the place of each such one in some fields and, with `isDeep`, in the records that they lead to. Undefined where there is none. */
export function fetchFilesIn(
  owner: object,
  names: readonly string[],
  isDeep: boolean,
): Promise<unknown> | undefined {
  const holders = new Set([owner]);
  const fetching: Promise<unknown>[] = [];
  function visit(value: unknown, replace: (file: Blob) => unknown): void {
    if (value instanceof Blob && fetchers.has(value)) fetching.push(wholeFile(value).then(replace));
    else if (Array.isArray(value) || value instanceof Set || value instanceof Map) holders.add(value);
    else if (isDomainObject(value) && (isDeep || !entityOf(value))) holders.add(value);
  }
  for (const holder of holders) {
    if (holder instanceof Set) {
      for (const item of holder)
        visit(item, (file) => {
          const items = [...holder];
          holder.clear();
          for (const each of items) holder.add(each === item ? file : each);
        });
    } else if (holder instanceof Map) {
      for (const [key, item] of holder)
        visit(item, (file) => holder.get(key) === item && holder.set(key, file));
    } else {
      for (const name of holder === owner ? names : storedNames(holder)) {
        const item: unknown = Reflect.get(holder, name);
        visit(item, (file) => Reflect.get(holder, name) === item && Reflect.set(holder, name, file));
      }
    }
  }
  return fetching.length > 0 ? Promise.all(fetching) : undefined;
}

const storedNames = (holder: object): string[] =>
  Array.isArray(holder) ? Object.keys(holder) : shapeOfObject(holder).fields.map(({ name }) => name);
