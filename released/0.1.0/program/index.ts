export { CustomStore } from './custom-store.ts';
export * as domain from './domain.ts';
export * from './reading.ts';
export * from './records.ts';
export * from './requests.ts';
