import { openEventStoreLog, openSqliteLog } from '@ajuste/log';
import { openPostgresProjections, openSqliteProjections } from '@ajuste/projections';
import { expect, test } from 'vitest';
import { runSeeds } from '../simulation/run';
import { bookOn } from '../support/book';
import { useEventStore } from '../support/eventstore';
import { describeWithPostgres } from '../support/postgres';
import { expectViewsToMatch } from './views';

const seeds = Number(process.env.AJUSTE_TEST_STORE_SEEDS ?? 2);

describeWithPostgres('the simulator', (postgres) => {
  const eventStore = useEventStore();

  async function onPostgres(log) {
    const url = postgres.newBook();
    const projections = await openPostgresProjections(url);
    const book = bookOn({ log, projections });
    const [closeLog, closeProjections] = [log.close.bind(log), projections.close.bind(projections)];
    // Before a book goes, its views are held against its reports.
    log.close = async () => {};
    projections.close = async () => {
      try {
        if ((await book.sessions()).length > 0) await expectViewsToMatch(url, book);
      } finally {
        await Promise.all([closeLog(), closeProjections()]);
      }
    };
    return { log, projections };
  }

  const newLog = () => openEventStoreLog(eventStore.newBook());
  test.each([
    ['EventStoreDB and SQLite', 1000, async () => ({ log: await newLog(), projections: openSqliteProjections() })],
    ['SQLite and PostgreSQL', 2000, () => onPostgres(openSqliteLog())],
    ['EventStoreDB and PostgreSQL', 3000, async () => onPostgres(await newLog())],
  ])('finds no fault on %s', { timeout: seeds * 120_000 }, async (_, from, stores) => {
    const onSeed = (_, failure) => {
      if (failure) throw failure;
    };
    expect(await runSeeds({ from, seeds, stores, onSeed })).toMatchObject({ ran: seeds, failures: [] });
  });
});
