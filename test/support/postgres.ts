import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';
import { afterAll, beforeAll } from 'vitest';
import { localPostgresLacks, startLocalPostgres } from '../../infra/local-postgres';
import { describeIf } from './shared';

/** Runs statements on a connection of its own, and gives the rows as text. With a `book` in the URL, in its schema. */
export async function sql(url, text, values) {
  const book = new URL(url).searchParams.get('book');
  const client = new pg.Client({ connectionString: url, types: { getTypeParser: () => String } });
  await client.connect();
  try {
    await client.query(`SET DateStyle = ISO; SET search_path = ${book ? `ajuste_${book}` : 'public'}`);
    return (await client.query(text, values)).rows;
  } finally {
    await client.end();
  }
}

const unique = (prefix) => `${prefix}_${randomBytes(6).toString('hex')}`;

/**
 * A suite with a real PostgreSQL: the one at AJUSTE_TEST_PROJECTIONS_URL, or else its own. The suite is given `postgres`, whose
 * `newBook()` is the URL of an empty book. With `own` it is always its own, and has `stop(signal)` and `start()`.
 */
export function describeWithPostgres(name, suite, { own = false } = {}) {
  const given = own ? undefined : process.env.AJUSTE_TEST_PROJECTIONS_URL;
  const lacking = given ? undefined : localPostgresLacks();
  return describeIf(!lacking, lacking, name, () => {
    const database = unique('ajuste_test');
    const postgres = {
      newBook() {
        const url = new URL(postgres.url);
        url.searchParams.set('book', unique('book'));
        return url.href;
      },
    };
    let folder, server;

    beforeAll(async () => {
      if (!given) {
        folder = mkdtempSync(join(tmpdir(), 'ajuste-postgres-'));
        server = await startLocalPostgres({ folder });
      }
      const url = new URL(given ?? server.url);
      // As in Brazil, so that what depends on a server's order of text or style of dates shows.
      await sql(url.href, `CREATE DATABASE ${database} TEMPLATE template0 LOCALE_PROVIDER icu ICU_LOCALE 'pt-BR'`);
      await sql(url.href, `ALTER DATABASE ${database} SET DateStyle = 'SQL, DMY'`);
      url.pathname = `/${database}`;
      Object.assign(postgres, server, { url: url.href });
    });

    afterAll(async () => {
      if (given) return void (await sql(given, `DROP DATABASE IF EXISTS ${database} WITH (FORCE)`));
      await server?.stop('SIGQUIT');
      rmSync(folder, { recursive: true, force: true });
    });

    suite(postgres);
  });
}
