export { type ConformanceCase, storeConformance } from '../testing/store-conformance.ts';
export { DisabledError, HiddenError, InvalidError } from '../model/interaction.ts';
export { wrap } from '../testing/wrap.ts';
export type { Effect } from '../app/gui.ts';
export { createTestApp, type TestApp, type TestAppOptions } from '../testing/test-app.ts';
