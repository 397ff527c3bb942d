export { openEventStoreLog } from './eventstore';
export { openSqliteLog } from './sqlite/sqlite-log';
