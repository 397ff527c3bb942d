export { openBook, type OpenOptions } from './open-book';
