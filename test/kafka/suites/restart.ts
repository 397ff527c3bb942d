import { consumeFacts, publishLedger } from '@ajuste/kafka';
import { expect, onTestFinished, test } from 'vitest';
import { eventually, topicSpace } from '../../support/kafka-client';
import { expectLedgers } from '../expect-ledger';
import { MONDAY, recorded, sampleBook, trades, TUESDAY } from '../sample';

const COUNT = 7000;

function latch() {
  let open;
  return Object.assign(new Promise((resolve) => (open = resolve)), { open });
}

export function restart(kafka) {
  test('a publisher and a consumer in mid-work report their lag, and finish once it is back', async () => {
    const space = topicSpace(kafka);
    const [early, late] = [trades(COUNT), trades(COUNT, { date: TUESDAY })];
    await space.create(space.facts);
    await space.send(space.facts, late);
    const { book } = await sampleBook(early, MONDAY);

    // Each is held in the middle of its work until the broker is dead.
    const [publishing, consuming, dead] = [latch(), latch(), latch()];
    const held = {
      sessions: (range) => book.sessions(range),
      head: () => book.head(),
      trail: (query) => book.trail(query),
      async *ledger(query) {
        for await (const entries of book.ledger(query)) {
          if (entries[0].member === '140') await (publishing.open(), dead);
          yield entries;
        }
      },
      async submit(submissions) {
        const outcomes = await book.submit(submissions);
        await (consuming.open(), dead);
        return outcomes;
      },
    };
    const [stop, lag, warnings] = [new AbortController(), {}, []];
    const options = { follow: true, signal: stop.signal, onWarning: (text) => warnings.push(text) };
    const running = Promise.all([
      publishLedger(held, space.settings, { ...options, onLag: (now) => (lag.ledger = now) }),
      consumeFacts(held, space.settings, { ...options, onLag: (now) => (lag.facts = now) }),
    ]);
    onTestFinished(() => (stop.abort(), running));

    await Promise.all([publishing, consuming]);
    await kafka.stop('SIGKILL');
    dead.open();
    try {
      const outage = expect.stringContaining(`Cannot connect to Kafka at ${kafka.brokers}`);
      await eventually(() => expect(lag).toMatchObject({ ledger: { outage }, facts: { outage } }));
      expect(lag).toMatchObject({ ledger: { sessions: 1 }, facts: { messages: COUNT } });
      expect(lag.ledger.entries).toBeGreaterThanOrEqual(Math.floor(COUNT / 3));
      expect(lag.ledger.entries).toBeLessThan(COUNT);
    } finally {
      await kafka.start();
    }

    await eventually(() =>
      expect(lag).toEqual({ ledger: { sessions: 0, entries: 0, outage: null }, facts: { messages: 0, outage: null } }),
    );
    expect(warnings.filter((text) => text === 'The outage is over.')).toHaveLength(2);
    await expectLedgers(space, book);
    const ids = [...early, ...late].map(({ trade_id }) => trade_id).sort();
    expect(await recorded(book)).toEqual({ ids, logged: 2 * COUNT });
  });
}
