export { type ConformanceCase, storeConformance } from '../testing/store-conformance.ts';
