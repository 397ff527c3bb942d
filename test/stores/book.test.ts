// Whole books on EventStoreDB and PostgreSQL.
import { readdirSync } from 'node:fs';
import { status } from '@grpc/grpc-js';
import { openEventStoreLog } from '@ajuste/log';
import { openPostgresProjections } from '@ajuste/projections';
import { expect, test } from 'vitest';
import { all, bookOn, close, exportedLines, record, streamOf } from '../support/book';
import { eventStoreNode, useEventStore } from '../support/eventstore';
import { rpcError } from '../support/eventstore-server';
import { temporaryFolder } from '../support/folders';
import { describeWithPostgres, sql } from '../support/postgres';
import { FACTS, market, MONDAY, open, THURSDAY, trade, TUESDAY, work } from './sample-book';
import { kept, refusal } from './samples';
import { expectViewsToMatch } from './views';

async function contentsOf(book) {
  const reports = [book.ledger(), book.positions(), book.statement({ by: 'account' })];
  return [
    await book.head(),
    await book.sessions(),
    await exportedLines(book),
    ...(await Promise.all(reports.map(all))),
  ];
}

describeWithPostgres(
  'a book on other stores',
  (postgres) => {
    const eventStore = useEventStore();
    const both = () => ({ logUrl: eventStore.newBook(), projectionsUrl: postgres.newBook() });

    test.each([
      ['EventStoreDB and PostgreSQL', both],
      ['EventStoreDB and SQLite', () => ({ logUrl: eventStore.newBook() })],
      ['SQLite and PostgreSQL', () => ({ projectionsUrl: postgres.newBook() })],
    ])('restored on %s has the entries, ids and digests that it had on SQLite', async (_, urls) => {
      const embedded = await work(await open({}));
      const moved = await open(urls());
      await moved.restore(streamOf(await exportedLines(embedded)), 'export.jsonl');

      const expected = await contentsOf(embedded);
      expect(await contentsOf(moved)).toEqual(expected);
      expect(await moved.verify()).toMatchObject({ ok: true, sessions: 3 });
      await moved.rebuild();
      expect(await contentsOf(moved)).toEqual(expected);
    });

    test('shows in its views what its reports show, with corrections and a moved pay date', async () => {
      const [urls, data] = [both(), temporaryFolder()];
      const book = await work(await open({ ...urls, data }));
      const select = async (text) => (await sql(urls.projectionsUrl, text)).map(Object.values);

      await expectViewsToMatch(urls.projectionsUrl, book);
      expect(
        await select("SELECT date, account, quantity, price FROM positions WHERE member = '120' ORDER BY 1, 2"),
      ).toEqual([
        [MONDAY, '4711', '-10', '59073.95'],
        [TUESDAY, '4711', '-10', '59101.00'],
        [TUESDAY, '9', '-7', '59101.00'],
        [THURSDAY, '4711', '-10', '59050.00'],
        [THURSDAY, '9', '-7', '59050.00'],
      ]);
      expect(await select('SELECT date, pay_date, corrected FROM sessions ORDER BY 1')).toEqual([
        [MONDAY, TUESDAY, '{}'],
        [TUESDAY, THURSDAY, '{}'],
        [THURSDAY, '2025-02-07', `{${MONDAY},${TUESDAY}}`],
      ]);
      expect(
        await sql(urls.projectionsUrl, 'SELECT pay_date, member, counterparty, amount FROM statement ORDER BY 1, 2'),
      ).toEqual(await all(book.statement()));
      expect(await select('SELECT date, entry_count FROM sessions ORDER BY 1')).toEqual(
        await select('SELECT date, count(*) FROM ledger GROUP BY 1 ORDER BY 1'),
      );
      const { records, digest } = await book.head();
      expect(await select('SELECT log_position, digest FROM sessions ORDER BY date DESC LIMIT 1')).toEqual([
        [`${records}`, digest],
      ]);
      expect(readdirSync(data)).toEqual([]);
    });

    test('keeps in its views a pay date that was put off for a holiday that did not come', async () => {
      const urls = both();
      const book = await open(urls);
      const holiday = { type: 'ExtraordinaryHoliday', date: TUESDAY, di_published: false };
      await record(book, [...FACTS.filter(({ date }) => date === MONDAY), holiday]);
      await close(book, MONDAY);
      await record(book, [{ ...holiday, status: 'cancelled', reason: 'a false alarm' }]);
      await record(book, FACTS);
      await close(book, TUESDAY);

      expect(await sql(urls.projectionsUrl, 'SELECT DISTINCT pay_date FROM statement')).toEqual([
        { pay_date: '2025-02-05' },
      ]);
      await expectViewsToMatch(urls.projectionsUrl, book);
    });

    test("refuses another book's projections for every use, and leaves them as they are", async () => {
      const urls = both();
      const owner = await work(await open(urls));
      const before = await contentsOf(owner);
      const otherLog = eventStore.newBook();
      const other = await open({ logUrl: otherLog });
      await record(other, [trade('other')]);
      const lines = await exportedLines(other);

      const anotherBook = refusal('incompatible', expect.stringContaining('another book'));
      const empty = await open({ ...urls, logUrl: eventStore.newBook() });
      const mistaken = await open({ ...urls, logUrl: otherLog });
      for (const book of [empty, mistaken]) {
        await expect(all(book.ledger())).rejects.toMatchObject(anotherBook);
        await expect(record(book, FACTS)).rejects.toMatchObject(anotherBook);
        await expect(book.rebuild()).rejects.toMatchObject(anotherBook);
        await expect(book.verify()).rejects.toMatchObject(anotherBook);
        await expect(book.restore(streamOf(lines), 'export.jsonl')).rejects.toMatchObject(anotherBook);
      }
      await expect(close(mistaken, MONDAY)).rejects.toMatchObject(anotherBook);
      expect(await contentsOf(owner)).toEqual(before);
    });

    test('stops at rows changed by hand until it is rebuilt, and verify finds a change that left no mark', async () => {
      const urls = both();
      const book = await work(await open(urls));
      const before = await contentsOf(book);
      await sql(urls.projectionsUrl, "UPDATE entries SET amount = amount + 0.01 WHERE account = '9'");
      await expect(all(book.ledger())).rejects.toMatchObject(refusal('damaged'));
      await sql(urls.projectionsUrl, 'DELETE FROM alterations');
      expect((await book.verify()).difference).toMatchObject({ where: 'projections', session: THURSDAY });
      await book.rebuild();
      expect(await contentsOf(book)).toEqual(before);
    });

    test('is closed by only one of two servers, even with projections of their own and the same clock', async () => {
      const logUrl = eventStore.newBook();
      // Neither appends its close until both are about to.
      let arrived = 0;
      let release;
      const together = new Promise((resolve) => (release = resolve));
      async function* held(records) {
        if (records.at(-1)?.type === 'SessionClosed' && ++arrived === 2) release();
        await together;
        yield* records;
      }
      await record(await open({ logUrl }), FACTS);
      const servers = [];
      while (servers.length < 2) {
        const log = await kept(openEventStoreLog(logUrl));
        const append = log.append.bind(log);
        log.append = (after, records) => append(after, held(records));
        servers.push(bookOn({ log, projections: await kept(openPostgresProjections(postgres.newBook())) }));
      }

      const results = await Promise.allSettled(servers.map((book) => close(book, MONDAY)));
      const loser = results.findIndex(({ status }) => status === 'rejected');
      expect(results[loser].reason).toMatchObject(refusal('busy'));
      expect(results[1 - loser].value.closed).toHaveLength(1);
      expect((await close(servers[loser], MONDAY)).closed).toEqual([]);
      expect(await contentsOf(servers[loser])).toEqual(await contentsOf(servers[1 - loser]));
      expect(await servers[loser].verify()).toMatchObject({ ok: true, sessions: 1 });
    });

    test('books a session once though every answer to its append was lost', async () => {
      const node = await eventStoreNode();
      const book = await open({ logUrl: node.url, projectionsUrl: postgres.newBook() });
      await record(book, FACTS);
      node.fault = ({ method }) => (method === 'append' ? { after: rpcError(status.UNAVAILABLE, 'Dropped') } : {});
      await expect(close(book, MONDAY)).rejects.toMatchObject(refusal('unavailable'));
      node.fault = () => undefined;

      expect((await close(book, TUESDAY)).closed.map(({ date }) => date)).toEqual([TUESDAY]);
      expect(await all(book.ledger({ date: MONDAY }))).toHaveLength(3);
      expect(await book.verify()).toMatchObject({ ok: true, sessions: 2 });
    });

    test('books a session once though PostgreSQL crashed between its append and its commit', async () => {
      const node = await eventStoreNode();
      const book = await open({ logUrl: node.url, projectionsUrl: postgres.newBook() });
      await record(book, FACTS);
      node.fault = ({ method }) => (method === 'append' ? postgres.stop('SIGQUIT') : undefined);
      const failure = await close(book, MONDAY).catch((error) => error);
      node.fault = () => undefined;
      await postgres.start();
      expect(failure).toMatchObject(refusal('unavailable', expect.stringContaining('PostgreSQL')));

      expect(await all(book.ledger())).toHaveLength(3);
      expect((await close(book, TUESDAY)).closed.map(({ date }) => date)).toEqual([TUESDAY]);
      expect(await book.verify()).toMatchObject({ ok: true, sessions: 2 });
    });

    test('takes a session of more than 1 MiB whole or not at all', async () => {
      const trades = Array.from({ length: 10_000 }, (_, index) =>
        trade(String(index).padStart(120, '0'), { member: `${index % 3}`, account: `${index % 3001}` }),
      );
      const facts = [...market(MONDAY, '59073.95'), ...trades];
      const [book, embedded] = [await open(both()), await open({})];
      const conflict = { ...trades[0], quantity: 1 };
      await expect(record(book, [...facts, conflict])).rejects.toMatchObject({ name: 'Refusal' });
      expect((await book.head()).records).toBe(0);

      for (const each of [book, embedded]) {
        await record(each, facts);
        await close(each, MONDAY);
      }
      const ledger = await all(book.ledger());
      expect(ledger).toHaveLength(10_000);
      expect(JSON.stringify(ledger)).toBe(JSON.stringify(await all(embedded.ledger())));
      expect(await book.verify()).toMatchObject({ ok: true, entries: 10_000 });
    });
  },
  { own: true },
);
