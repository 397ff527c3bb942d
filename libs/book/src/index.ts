export { Book, type BookOptions } from './book';
export { accountLine, accountsOf, entriesOf, entryLine, type Booking } from './pages';
export { newerFormat } from './log/batch';
export * from './ports';
export type * from './reports';
