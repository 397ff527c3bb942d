import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { Refusal } from '@ajuste/calendar';
import type { Database, Session } from './database';

const POLL_MS = 25;

/** The holder goes in the connection's name, where anyone may read it and where it ends with the lock. */
const TRY_LOCK = `SELECT CASE WHEN pg_try_advisory_lock($1, $2)
  THEN set_config('application_name', $3, false) IS NOT NULL ELSE false END AS locked`;

const HOLDER = `SELECT application_name AS name, pid FROM pg_locks JOIN pg_stat_activity USING (pid)
  WHERE locktype = 'advisory' AND granted AND database = datid AND datname = current_database()
    AND classid = $1 AND objid = $2 AND objsubid = 2`;

export const UNLOCK = 'SELECT pg_advisory_unlock_all(); RESET application_name';

function keysOf(schema: string): number[] {
  const hash = createHash('sha256').update(schema).digest();
  return [hash.readUInt32BE(0) >>> 1, hash.readUInt32BE(4) >>> 1];
}

/** The connection that holds the schema's advisory lock. One who waits holds none, so that readers do not run out. */
export async function takeLock(database: Database, schema: string, holder: string, waitMs: number): Promise<Session> {
  const keys = keysOf(schema);
  const deadline = performance.now() + waitMs;
  for (;;) {
    const { session, rows } = await database.session<{ locked: boolean }>(TRY_LOCK, [...keys, holder]);
    if (rows[0]?.locked) return session;
    await session.release();
    if (performance.now() >= deadline) break;
    await sleep(POLL_MS);
  }
  const [other] = await database.query<{ name: string; pid: number }>(HOLDER, keys);
  const who = other ? `${other.name} (PostgreSQL backend ${other.pid})` : 'another writer';
  throw new Refusal(`The book is held by ${who}. Try again when it has finished.`, 'busy');
}
