/** The build for a script tag. Its exports become the global `beanpath`. */
import {
  array,
  bigint,
  boolean,
  config,
  date,
  email,
  enum as oneOf,
  file,
  int,
  iso,
  literal,
  number,
  object,
  set,
  string,
  url,
} from 'zod';

export * from './entries/embed.ts';
export * from './index.ts';

// zod would otherwise try `new Function`, which a strict Content-Security-Policy reports.
config({ jitless: true });

/** The schemas that describe properties. All of zod would double its share of the file. */
export const z = {
  array,
  bigint,
  boolean,
  date,
  email,
  enum: oneOf,
  file,
  int,
  iso,
  literal,
  number,
  object,
  set,
  string,
  url,
};
