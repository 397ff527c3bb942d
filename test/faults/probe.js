// Preloaded into the real command, to interrupt it at an exact write to a database. It changes nothing else.
//   PROBE_LIST     a file that gets one line for each write
//   PROBE_AT       the number of the write, from 1, just after which the process gets PROBE_SIGNAL
import { appendFileSync, writeSync } from 'node:fs';
import { basename } from 'node:path';
import Database from 'better-sqlite3';

const { PROBE_LIST, PROBE_AT, PROBE_SIGNAL } = process.env;
let writes = 0;

function watch(prototype, method, describe) {
  const original = prototype[method];
  prototype[method] = function (...args) {
    const result = original.apply(this, args);
    const [file, sql] = describe(this, args);
    if (PROBE_LIST)
      appendFileSync(PROBE_LIST, `${basename(file) || 'scratch'} ${sql.trim().split(/\s+/, 3).join(' ')}\n`);
    if (++writes === Number(PROBE_AT)) {
      writeSync(2, `probe: ${PROBE_SIGNAL}\n`);
      process.kill(process.pid, PROBE_SIGNAL);
    }
    return result;
  };
}

const statement = new Database(':memory:').prepare('SELECT 1');
watch(Database.prototype, 'exec', (db, [sql]) => [db.name, sql]);
watch(Object.getPrototypeOf(statement), 'run', ({ database, source }) => [database.name, source]);
