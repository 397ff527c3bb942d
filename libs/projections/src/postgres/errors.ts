import { Refusal } from '@ajuste/calendar';
import pg from 'pg';
import type { Address } from './address';

/** SQLSTATEs: a table or a column that is missing, altered or in the way; a row that is already there; corruption. */
const DAMAGED = /^(42P01|42P07|42703|42804|42809|42883|22P0[24]|23|XX)/;
/** Text with a NUL in it, or a day that does not exist. */
const INVALID = /^(22021|2200[78])/;

/** Whether the failure is the connection's own, so that another may do better. */
export function isConnectionLost(error: unknown): boolean {
  return !(error instanceof pg.DatabaseError) || /^(08|57P0[125])/.test(error.code ?? '');
}

export function damage({ place, schema }: Address, cause: string): Refusal {
  const store = `The projections in the schema ${schema} of PostgreSQL at ${place}`;
  return new Refusal(`${store} are damaged (${cause}). Run \`ajuste rebuild\`.`, 'damaged');
}

export function isDamage(error: unknown): boolean {
  return error instanceof Refusal && error.code === 'damaged';
}

/** Words a failure of the driver. The messages of the driver and of the server never hold the password. */
export function refusalOf(error: unknown, address: Address): Refusal {
  const { place } = address;
  if (error instanceof Refusal) return error;
  // A failure to reach each of a name's addresses has a code and no message.
  const { message, code = '' } = error as Error & { code?: string };
  const state = error instanceof pg.DatabaseError ? code : '';
  if (INVALID.test(state)) return new Refusal(`PostgreSQL at ${place} refused a value (${message}).`);
  if (DAMAGED.test(state)) return damage(address, message);
  return new Refusal(`PostgreSQL at ${place} is unavailable (${message || code}).`, 'unavailable');
}
