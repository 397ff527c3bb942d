import { readFileSync } from 'node:fs';
import { publishLedger } from '@ajuste/kafka';
import Ajv from 'ajv';
import addFormats from 'ajv-formats';
import { ConfigResourceTypes } from 'kafkajs';
import { expect, onTestFinished, test } from 'vitest';
import { ajuste, startAjuste } from '../../support/command';
import { eventually, topicSpace } from '../../support/kafka-client';
import { expectLedger, expectLedgers } from '../expect-ledger';
import { MONDAY, sampleBook, trade, trades, TUESDAY, WEDNESDAY } from '../sample';

export function publishing(kafka) {
  test('the command sends entries and markers of closed sessions only, and then has nothing to send', async () => {
    const space = topicSpace(kafka);
    const facts = [trade(1, { quantity: 3 }), trade(2, { date: WEDNESDAY })];
    const { flags } = await sampleBook(facts, TUESDAY);
    const topic = space.ledger('120');

    const first = ajuste(['publish', ...flags, ...space.flags, '--format', 'json']);
    expect(first).toMatchObject({ status: 0, stderr: 'Sent 2 entries to 1 topic.\n' });
    expect(JSON.parse(first.stdout)).toEqual([{ member: '120', topic, sessions: 2, entries: 2 }]);
    const env = { AJUSTE_BROKERS: kafka.brokers, AJUSTE_TOPIC_PREFIX: space.prefix };
    const second = ajuste(['publish', ...flags], { env });
    expect(second).toMatchObject({ status: 0, stderr: 'Nothing to send: every topic is up to date.\n' });

    const [messages] = await space.read(topic);
    expect(messages.map(({ key }) => key)).toEqual(['1', null, '1', null]);
    expect(messages.map(({ value }) => value)).toMatchObject([
      { type: 'entry', sequence: 1, kind: 'trade_adjustment', quantity: 3, amount: '-30.00' },
      { type: 'session_closed', date: MONDAY, member: '120', last_sequence: 1, entry_count: 1, net_amount: '-30.00' },
      { type: 'entry', sequence: 2, kind: 'carry_adjustment', quantity: 3, amount: '7.50' },
      { type: 'session_closed', date: TUESDAY, member: '120', last_sequence: 2, entry_count: 1, net_amount: '7.50' },
    ]);
  });

  test('corrections follow in sequence, an idle member still gets its marker, and all fit the AsyncAPI', async () => {
    const space = topicSpace(kafka);
    const flat = [trade('in', { member: '130' }), trade('out', { member: '130', side: 'buy' })];
    const { book, record, close } = await sampleBook([trade(1), ...flat], TUESDAY);
    await publishLedger(book, space.settings);
    await record([{ ...trade(1), status: 'cancelled' }, trade(2, { quantity: 5 }), trade(3, { member: '140' })]);
    await close(WEDNESDAY);
    await publishLedger(book, space.settings);
    await expectLedgers(space, book);

    const [idle] = await space.read(space.ledger('130'));
    expect(idle.at(-1).value).toMatchObject({ date: WEDNESDAY, last_sequence: 2, entry_count: 0, net_amount: '0.00' });
    const [messages] = await space.read(space.ledger('120'));
    expect(messages.filter(({ value }) => value.reverses)).toHaveLength(2);
    const document = JSON.parse(readFileSync(new URL('../../../docs/asyncapi.json', import.meta.url), 'utf8'));
    const ajv = addFormats(new Ajv());
    for (const { value } of messages) {
      const { payload } = document.components.messages[value.type];
      ajv.validate({ ...payload, additionalProperties: false }, value);
      expect(ajv.errors).toBeNull();
    }
  });

  test('members whose names Kafka forbids or confuses get a topic each, with the stated settings', async () => {
    const space = topicSpace(kafka);
    const members = ['a.b', 'a_b', 'Itaú/BBA', '..', '語'.repeat(128), `${'語'.repeat(127)}x`];
    const facts = members.map((member, index) => trade(index, { member, account: 'conta "nº 1"' }));
    const { book } = await sampleBook(facts, MONDAY);

    const published = await publishLedger(book, space.settings);
    expect(published.map(({ member }) => member).sort()).toEqual(members.toSorted());
    for (const { member, topic } of published) await expectLedger(await space.read(topic), book, member);

    const stated = { 'cleanup.policy': 'delete', 'retention.ms': '-1', 'retention.bytes': '-1' };
    const asked = [{ type: ConfigResourceTypes.TOPIC, name: space.ledger('a_2Eb'), configNames: Object.keys(stated) }];
    const { resources } = await space.admin((admin) => admin.describeConfigs({ resources: asked }));
    expect(Object.fromEntries(resources[0].configEntries.map((its) => [its.configName, its.configValue]))).toEqual(
      stated,
    );
  });

  test("a topic made beforehand keeps its partitions and its smaller limit on a batch's size", async () => {
    const space = topicSpace(kafka);
    await space.create(space.ledger('120'), 4, { 'max.message.bytes': '20000' });
    const { book } = await sampleBook(trades(1500), TUESDAY);
    await publishLedger(book, space.settings);
    await expectLedgers(space, book);

    const keys = (await space.read(space.ledger('120'))).map((messages) => new Set(messages.map(({ key }) => key)));
    const accounts = keys.flatMap((its) => [...its].filter(Boolean));
    expect(keys.map(({ size }) => size > 50)).toEqual([true, true, true, true]);
    expect(new Set(accounts).size).toBe(accounts.length);
  });

  test('a compacted topic is refused before anything is sent', async () => {
    const space = topicSpace(kafka);
    await space.create(space.ledger('130'), 1, { 'cleanup.policy': 'compact' });
    const { book } = await sampleBook(trades(3), MONDAY);
    await expect(publishLedger(book, space.settings)).rejects.toThrow(`${space.ledger('130')} is compacted`);
    expect(await space.read(space.ledger('120'))).toEqual([[]]);
  });

  test.each([1, 3])('a ledger that lacks entry %i of 3 gets no marker', async (lost) => {
    const space = topicSpace(kafka);
    const { book } = await sampleBook([trade(1), trade(2), trade(3)], MONDAY);
    const damaged = {
      sessions: (range) => book.sessions(range),
      async *ledger(query) {
        for await (const entries of book.ledger(query)) yield entries.filter(({ sequence }) => sequence !== lost);
      },
    };
    await expect(publishLedger(damaged, space.settings)).rejects.toMatchObject({ code: 'damaged' });
    const [messages] = await space.read(space.ledger('120'));
    expect(messages.filter(({ value }) => value.type !== 'entry')).toEqual([]);
  });

  test('--follow starts on an empty book, sends each close as it comes, and ends well on SIGTERM', async () => {
    const space = topicSpace(kafka);
    const { book, flags, close } = await sampleBook(trades(3));
    const { child, output, done } = startAjuste(['publish', '--follow', ...flags, ...space.flags]);
    onTestFinished(() => void child.kill('SIGKILL'));
    await eventually(() => expect(output.stderr).toBe('Up to date.\n'));
    for (const [index, date] of [MONDAY, TUESDAY].entries()) {
      await close(date);
      await eventually(() => expect(output.stderr.match(/Up to date/g)).toHaveLength(index + 2));
    }
    child.kill('SIGTERM');
    expect(await done).toMatchObject({ status: 0, stderr: expect.stringContaining('Sent 6 entries to 3 topics.') });
    await expectLedgers(space, book);
  });
}
