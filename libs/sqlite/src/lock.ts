import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Refusal } from '@ajuste/calendar';
import Database from 'better-sqlite3';
import { codeOf, explained } from './errors';

const POLL_MS = 20;

/** An exclusive transaction on an empty database: the operating system frees it when its process dies. */
function tryLock(path: string, holder: string): Database.Database | undefined {
  let db: Database.Database | undefined;
  try {
    mkdirSync(dirname(path), { recursive: true });
    db = new Database(path, { timeout: 0 });
    db.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
    writeFileSync(`${path}.txt`, holder);
    return db;
  } catch (error) {
    db?.close();
    if (codeOf(error) === 'SQLITE_BUSY') return undefined;
    throw explained(error, dirname(path), `Delete ${path}, which holds no data.`);
  }
}

function holderOf(path: string): string {
  try {
    return readFileSync(`${path}.txt`, 'utf8') || 'another process';
  } catch {
    return 'another process';
  }
}

/** Takes the lock at `path`, and gives the function that frees it. */
export async function takeLock(path: string, holder: string, waitMs: number): Promise<() => void> {
  const deadline = Date.now() + waitMs;
  for (;;) {
    const db = tryLock(path, holder);
    if (db) return () => db.close();
    if (Date.now() >= deadline)
      throw new Refusal(`The book is held by ${holderOf(path)}. Try again when it is done.`, 'busy');
    await sleep(POLL_MS);
  }
}
