import { Refusal } from '@ajuste/calendar';

const CANNOT_WRITE = 'check the permissions of its folder';
const NO_ROOM = 'the disk may be full or failing';

const UNAVAILABLE: Readonly<Record<string, string>> = {
  SQLITE_FULL: 'the disk is full',
  SQLITE_IOERR: NO_ROOM,
  SQLITE_READONLY: `it is read-only; ${CANNOT_WRITE}`,
  SQLITE_CANTOPEN: `it cannot be opened; ${CANNOT_WRITE}`,
  SQLITE_PERM: `access is denied; ${CANNOT_WRITE}`,
  EACCES: `access is denied; ${CANNOT_WRITE}`,
  EPERM: `access is denied; ${CANNOT_WRITE}`,
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: NO_ROOM,
  ENOTDIR: 'a file stands where its folder should be',
  EEXIST: 'a file stands where its folder should be',
};

/** Without its detail: SQLITE_IOERR_WRITE is SQLITE_IOERR. */
export function codeOf(error: unknown): string {
  const code = error instanceof Error && 'code' in error ? String(error.code) : '';
  return code.split('_').slice(0, 2).join('_');
}

/** A failure of a database file as a refusal that the user can act on. Any other error is given back as it is. */
export function explained(error: unknown, path: string, ifDamaged: string): unknown {
  if (error instanceof Refusal || !(error instanceof Error)) return error;
  const code = codeOf(error);
  const cause = UNAVAILABLE[code];
  if (cause) return new Refusal(`Cannot use ${path}: ${cause} (${error.message}).`, 'unavailable');
  if (code === 'SQLITE_BUSY') return new Refusal(`Another process is writing ${path}.`, 'busy');
  const damaged =
    code === 'SQLITE_CORRUPT' || code === 'SQLITE_NOTADB' || /^no such (table|column)/.test(error.message);
  return damaged ? new Refusal(`${path} is damaged (${error.message}). ${ifDamaged}`, 'damaged') : error;
}
