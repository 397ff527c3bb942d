export { openPostgresProjections } from './postgres';
export { openSqliteProjections } from './sqlite/sqlite-projections';
