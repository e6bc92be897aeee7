export { sqlStore } from '../server/sql/sql-store.ts';
