import { createReadStream, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import pg from 'pg';
import { from as copyFrom } from 'pg-copy-streams';
import { startLocalPostgres } from '../../infra/local-postgres';
import { closeChecked } from './big-day';
import { DAY } from './market';
import { ajuste } from './timing';

/** The entries of a CSV file, by COPY into one table with no index. */
async function bareCopy(url, file) {
  const client = new pg.Client(url);
  await client.connect();
  try {
    await client.query(`CREATE TABLE bare (entry_id text, date date, effective_date date, pay_date date, member text,
      account text, ticker text, kind text, quantity bigint, price numeric, reference_price numeric, amount numeric,
      counterparty text, trade_id text, day_trade_quantity bigint, fee text, reverses text, sequence bigint, note text)`);
    const began = performance.now();
    await pipeline(createReadStream(file), client.query(copyFrom('COPY bare FROM STDIN (FORMAT csv, HEADER match)')));
    return (performance.now() - began) / 1000;
  } finally {
    await client.end();
  }
}

/** The day with its projections on a local PostgreSQL, beside a bare COPY of the same entries. */
export async function benchPostgres(day) {
  const [folder, data, entries] = ['postgres', 'on-postgres', 'entries.csv'].map((name) => join(day.folder, name));
  const server = await startLocalPostgres({ folder });
  try {
    const flags = ['--projections-url', server.url];
    ajuste(data, 'import', ...day.marketPaths, ...flags);
    const postgresImport = ajuste(data, 'import', day.trades, ...flags).seconds;
    const postgresClose = closeChecked(day, DAY, data, ...flags).seconds;
    ajuste(join(day.folder, 'closed'), 'ledger', '--format', 'csv', '--output', entries);
    return { postgresImport, postgresClose, bareCopy: await bareCopy(server.url, entries) };
  } finally {
    await server.stop();
    for (const path of [folder, data, entries]) rmSync(path, { recursive: true, force: true });
  }
}
