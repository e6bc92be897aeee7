export { type ConformanceCase, storeConformance } from '../testing/store-conformance.ts';
export { DisabledError, HiddenError, InvalidError } from '../model/interaction.ts';
export { wrap } from '../testing/wrap.ts';
