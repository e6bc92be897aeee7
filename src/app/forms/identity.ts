import { onceForEach } from '../../model/once-for-each.ts';

let last = 0;

/** A number that stands for an object for as long as it lives, for use as a React key. */
export const idOf = onceForEach((_object: object): number => ++last);
