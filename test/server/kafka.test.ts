import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { temporaryFolder } from '../support/folders';
import { describeWithKafka } from '../support/kafka';
import { eventually, topicSpace } from '../support/kafka-client';
import { connect } from './client';
import { fillBook, market, MONDAY, opening, TUESDAY } from './made-up-book';

describeWithKafka('a server with brokers', (kafka) => {
  test('records facts from their topic, publishes its closes, shows its lag, and stops in good order', async () => {
    const topics = topicSpace(kafka);
    await topics.create(topics.facts);
    const api = await connect(temporaryFolder(), { args: topics.flags });
    onTestFinished(() => api.stop());

    await topics.send(topics.facts, [...market(MONDAY), ...market(TUESDAY), opening('ALFA', 'a1', 'DI1F27', 10)]);
    await eventually(async () =>
      expect((await api.auditor.read('/v1/facts?type=PositionOpened')).items).toMatchObject([{ by: 'kafka' }]),
    );
    await api.operator.write(`/v1/sessions/${TUESDAY}/close`);

    // Long 10 from 77000 to 77010.50.
    const marker = { type: 'session_closed', date: TUESDAY, net_amount: '105.00' };
    await eventually(async () =>
      expect((await topics.read(topics.ledger('ALFA')))[0].at(-1)?.value).toMatchObject(marker),
    );
    await eventually(async () =>
      expect(await api.auditor.read('/v1/feed')).toEqual({ enabled: true, lag: 0, facts_waiting: 0, error: null }),
    );
    const metrics = (await api.as(null).read('/metrics')).split('\n').filter((line) => line.startsWith('ajuste_kafka'));
    expect(metrics).toEqual([
      'ajuste_kafka_up 1',
      'ajuste_kafka_publish_lag_entries 0',
      'ajuste_kafka_consume_lag_messages 0',
    ]);
    expect((await api.stop()).status).toBe(0);
  });
});

test('while its broker hangs up, a server goes on serving, shows what is unsent, and still stops', async () => {
  const broker = createServer((socket) => socket.destroy());
  await once(broker.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void broker.close());
  const api = await connect(temporaryFolder(), { args: ['--brokers', `127.0.0.1:${broker.address().port}`] });
  onTestFinished(() => api.stop());

  await fillBook(api);
  const { items } = await api.auditor.read('/v1/ledger');
  await eventually(async () =>
    expect(await api.auditor.read('/v1/feed')).toMatchObject({ lag: items.length, error: expect.any(String) }),
  );
  expect(await api.as(null).read('/metrics')).toContain('\najuste_kafka_up 0\n');
  expect((await api.stop()).status).toBe(0);
});
