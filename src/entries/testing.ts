export { type ConformanceCase, storeConformance } from '../testing/store-conformance.ts';
export { DisabledError, HiddenError, InvalidError } from '../model/rules/enforce.ts';
export { wrap } from '../testing/wrap.ts';
export type { Effect } from '../app/work/gui.ts';
export { createTestApp, type TestApp, type TestAppOptions } from '../testing/test-app.ts';
