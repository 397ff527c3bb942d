export { openSqliteProjections } from './sqlite/sqlite-projections';
