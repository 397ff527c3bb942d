import { Refusal } from '@ajuste/calendar';
import type { Address } from './address';
import type { Query } from './database';
import { isDamage } from './errors';
import { MIGRATIONS } from './migrations';
import { COLUMNS, TABLES } from './tables';

const VIEWS = ['ledger', 'positions', 'sessions', 'statement'];

/** 0 before the first write. A newer version than this release knows is refused. */
export async function schemaVersion(query: Query, { place, schema }: Address): Promise<number> {
  // Named in full, or a schema that the role may not use would pass for an empty one.
  const [table] = await query<{ found: string | null }>('SELECT to_regclass($1) AS found', [`${schema}.migrations`]);
  if (!table?.found) return 0;
  const [row] = await query<{ version: number | null }>('SELECT max(version) AS version FROM migrations');
  const version = row?.version ?? 0;
  if (version > MIGRATIONS.length) {
    throw new Refusal(
      `The schema ${schema} of PostgreSQL at ${place} has version ${version}, ` +
        `and this release of Ajuste knows up to ${MIGRATIONS.length}. Upgrade Ajuste.`,
      'incompatible',
    );
  }
  return version;
}

async function createSchema(query: Query, { place, schema }: Address): Promise<void> {
  const [database] = await query<{ encoding: string; found: string | null }>(
    "SELECT current_setting('server_encoding') AS encoding, to_regnamespace($1) AS found",
    [schema],
  );
  if (database?.encoding !== 'UTF8') {
    throw new Refusal(`The database at ${place} has the encoding ${database?.encoding}, not UTF8.`, 'incompatible');
  }
  // IF NOT EXISTS would ask for the right to create schemas even of a role that was given one.
  if (!database.found) await query(`CREATE SCHEMA ${schema}`);
}

/** Brings the schema to the latest version, in one transaction. With `anew` it drops the tables first. */
export async function migrate(query: Query, address: Address, { anew = false } = {}): Promise<void> {
  const version = anew ? 0 : await schemaVersion(query, address);
  if (version === MIGRATIONS.length) return;
  await query('BEGIN');
  try {
    if (anew) await query(`DROP TABLE IF EXISTS migrations, ${TABLES.join()} CASCADE`);
    if (version === 0) await createSchema(query, address);
    for (const [index, sql] of MIGRATIONS.slice(version).entries()) {
      await query(sql);
      await query('INSERT INTO migrations (version) VALUES ($1)', [version + index + 1]);
    }
    await query('COMMIT');
  } catch (error) {
    await query('ROLLBACK').catch(() => undefined);
    throw error;
  }
}

/** Like `migrate`, but if a table, a column or a view is missing it makes them all again. */
export async function repair(query: Query, address: Address): Promise<void> {
  try {
    await migrate(query, address);
    for (const table of TABLES) await query(`SELECT ${COLUMNS[table].join()} FROM ${table} LIMIT 0`);
    for (const view of VIEWS) await query(`SELECT FROM ${view} LIMIT 0`);
  } catch (error) {
    if (!isDamage(error)) throw error;
    await migrate(query, address, { anew: true });
  }
}
