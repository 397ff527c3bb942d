import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { publishLedger } from '@ajuste/kafka';
import { expect, test } from 'vitest';
import { topicSpace } from '../../support/kafka-client';
import { MONDAY, sampleBook, trade, TUESDAY, WEDNESDAY } from '../sample';

const EXAMPLE = fileURLToPath(new URL('../../../examples/ledger-consumer.js', import.meta.url));

export function example(kafka) {
  const consume = (topic, until) =>
    spawnSync(process.execPath, [EXAMPLE, kafka.brokers, topic, until], { encoding: 'utf8', timeout: 120_000 });

  test('it drops repeats and ties each session across partitions', async () => {
    const space = topicSpace(kafka);
    await space.create(space.ledger('120'), 3);
    const facts = Array.from({ length: 20 }, (_, index) => trade(index, { account: String(index) }));
    const { book, close } = await sampleBook(facts, TUESDAY);
    await publishLedger(book, space.settings);
    await close(WEDNESDAY);
    await publishLedger(book, space.settings, { from: MONDAY });
    expect(consume(space.ledger('120'), WEDNESDAY)).toMatchObject({
      status: 0,
      stdout:
        '2021-09-20 tied: 20 entries, net -200.00\n' +
        '2021-09-21 tied: 20 entries, net 50.00\n' +
        '2021-09-22 tied: 20 entries, net -25.00\n',
    });
  });

  test.each([
    [{ last_sequence: 2, entry_count: 2, net_amount: '1.00' }, 'entry 2 is missing'],
    [{ last_sequence: 1, entry_count: 1, net_amount: '1.01' }, '1 entries and 100 cents do not tie'],
  ])('it fails on the marker %j', async (marker, cause) => {
    const space = topicSpace(kafka);
    const topic = space.ledger('120');
    await space.create(topic);
    await space.send(topic, [
      { type: 'entry', sequence: 1, amount: '1.00' },
      { type: 'session_closed', date: MONDAY, ...marker },
    ]);
    expect(consume(topic, MONDAY)).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining(cause) });
  });
}
