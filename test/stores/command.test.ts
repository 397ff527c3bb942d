// The built command on EventStoreDB and PostgreSQL, and the manual's SQL.
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { once } from 'node:events';
import { join } from 'node:path';
import { openPostgresProjections } from '@ajuste/projections';
import { expect, onTestFinished, test } from 'vitest';
import { desk, startAjuste } from '../support/command';
import { eventStoreNode, useEventStore } from '../support/eventstore';
import { describeWithPostgres, sql } from '../support/postgres';
import { open, work } from './sample-book';
import { kept, refusal } from './samples';

describeWithPostgres(
  'the command on other stores',
  (postgres) => {
    const eventStore = useEventStore();

    /** A made-up book on SQLite, exported as `book.jsonl`. */
    async function exported() {
      const embedded = desk();
      await work(await open({ data: embedded.data }));
      embedded.ok('export', 'book.jsonl');
      return { ...embedded, file: join(embedded.folder, 'book.jsonl') };
    }

    test("moves a book by the environment alone, and the manual's SQL reads it", async () => {
      const embedded = await exported();
      const env = { AJUSTE_LOG_URL: eventStore.newBook(), AJUSTE_PROJECTIONS_URL: postgres.url };
      const run = (...args) => startAjuste(args, { cwd: desk().folder, env }).done;
      expect(await run('restore', embedded.file)).toMatchObject({ status: 0 });
      for (const report of ['ledger', 'verify']) {
        const args = [report, '--format', 'csv'];
        expect(await run(...args)).toMatchObject({ status: 0, stdout: embedded.ok(...args).stdout });
      }

      const manual = readFileSync(new URL('../../docs/deploying.md', import.meta.url), 'utf8');
      const [grants, query] = /```sql\n(.*?)```/s.exec(manual)[1].split('\n\n');
      await sql(postgres.url, `CREATE ROLE grafana LOGIN PASSWORD 'made-up'; ${grants}`);
      const rows = await sql(
        Object.assign(new URL(postgres.url), { username: 'grafana', password: 'made-up' }).href,
        query,
      );
      const net = {};
      for (const { member, ticker, quantity } of embedded.rows('positions'))
        net[[member, ticker]] = (net[[member, ticker]] ?? 0) + quantity;
      expect(rows.length).toBeGreaterThan(0);
      expect(
        Object.fromEntries(rows.map(({ member, ticker, quantity }) => [[member, ticker], Number(quantity)])),
      ).toEqual(net);
    });

    test('frees the lock and leaves nothing when it is killed in a write', async () => {
      const [{ file }, node, url] = [await exported(), await eventStoreNode(), postgres.newBook()];
      const restore = () => startAjuste(['restore', file, '--log-url', node.url, '--projections-url', url]);
      const appending = new Promise((resolve) => {
        node.fault = ({ method }) => (method === 'append' ? (resolve(), { before: 'silence' }) : undefined);
      });
      const { child, done } = restore();
      onTestFinished(() => child.kill());
      await Promise.race([appending, done]);
      const projections = await kept(openPostgresProjections(url));
      const held = refusal('busy', expect.stringContaining(`restore (process ${child.pid})`));
      await expect(projections.lock('a test', 0)).rejects.toMatchObject(held);

      child.kill('SIGKILL');
      await done;
      node.fault = () => undefined;
      expect(await projections.sessions()).toEqual([]);
      expect(await restore().done).toMatchObject({ status: 0 });
    });

    test('ends with one line if a server takes the connection and says nothing', async () => {
      const silent = createServer((socket) => socket.on('error', () => {}).resume()).listen(0, '127.0.0.1');
      await once(silent, 'listening');
      onTestFinished(() => void silent.close());
      const host = `127.0.0.1:${silent.address().port}`;
      const status = (...args) => startAjuste(['status', ...args], { cwd: desk().folder }).done;

      const results = await Promise.all([
        status('--log-url', `esdb://keeper:s3cret@${host}?tls=false&defaultDeadline=200`),
        status('--projections-url', `postgres://keeper:s3cret@${host}/clearing`),
      ]);
      for (const { status, stderr } of results) {
        expect([status, stderr]).toEqual([
          1,
          expect.stringMatching(new RegExp(`^.* at ${host}.* is unavailable .*\n$`)),
        ]);
        expect(stderr).not.toContain('s3cret');
      }
    });
  },
  { own: true },
);
