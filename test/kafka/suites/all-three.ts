import { expect, test } from 'vitest';
import { startAjuste } from '../../support/command';
import { useEventStore } from '../../support/eventstore';
import { topicSpace } from '../../support/kafka-client';
import { describeWithPostgres } from '../../support/postgres';
import { expectLedgers } from '../expect-ledger';
import { MARKET, MONDAY, sampleBook, trades } from '../sample';

const MIB = 1024 * 1024;

export function allThree(kafka) {
  describeWithPostgres('with PostgreSQL and EventStoreDB', (postgres) => {
    const eventStore = useEventStore();

    test('a session of more than 1 MiB comes in as facts and goes out as entries', async () => {
      const space = topicSpace(kafka);
      const stores = { logUrl: await eventStore.newBook(), projectionsUrl: await postgres.newBook() };
      const { book, flags } = await sampleBook([], undefined, stores);
      const env = { AJUSTE_LOG_URL: stores.logUrl, AJUSTE_PROJECTIONS_URL: stores.projectionsUrl };
      const run = (...args) => startAjuste([...args, ...flags], { env }).done;
      const facts = trades(9000).map((fact) => ({ ...fact, trade_id: fact.trade_id.padStart(120, '0') }));
      await space.create(space.facts);
      await space.send(space.facts, [...MARKET, ...facts]);

      expect(await run('consume', ...space.flags)).toMatchObject({ status: 0 });
      await book.closeSessions(MONDAY, { by: 'test' });
      expect(await run('publish', ...space.flags)).toMatchObject({ status: 0 });

      let logBytes = 0;
      for await (const chunk of book.exportLog()) logBytes += chunk.length;
      expect(logBytes).toBeGreaterThan(MIB);
      const [messages] = await space.read(space.ledger('120'));
      expect(messages.reduce((sum, { text }) => sum + text.length, 0)).toBeGreaterThan(MIB);
      expect(messages.at(-1).value).toMatchObject({ entry_count: 3000, net_amount: '-30000.00' });
      await expectLedgers(space, book);
    });
  });
}
