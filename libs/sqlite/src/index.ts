export { DatabaseFile, TRANSIENT, type Connection, type Layout } from './file';
export { takeLock } from './lock';
