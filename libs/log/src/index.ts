export { openSqliteLog } from './sqlite/sqlite-log';
