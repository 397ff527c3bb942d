import { Refusal } from '@ajuste/calendar';
import { consumeFacts } from '@ajuste/kafka';
import kafkajs from 'kafkajs';
import { expect, onTestFinished, test } from 'vitest';
import { all } from '../../support/book';
import { ajuste } from '../../support/command';
import { eventually, topicSpace } from '../../support/kafka-client';
import { recorded, sampleBook, trade, trades } from '../sample';

/** The book, with something done around each write. */
const around = (book, submit) => ({ submit, head: () => book.head(), trail: (query) => book.trail(query) });

/** Follows until the test ends. */
function follow(book, space, options) {
  const stop = new AbortController();
  const running = consumeFacts(book, space.settings, { follow: true, signal: stop.signal, ...options });
  const end = () => (stop.abort(), running);
  onTestFinished(end);
  return end;
}

/** A zstd frame of one stored block, which is all that it takes to be unreadable to kafkajs. */
function zstdFrame({ buffer }) {
  const head = Buffer.from('28b52ffd0038000000', 'hex');
  head.writeUIntLE((buffer.length << 3) | 1, 6, 3);
  return Buffer.concat([head, buffer]);
}

export function consuming(kafka) {
  test('good facts are recorded, and each bad message goes to the rejected topic with its cause', async () => {
    const space = topicSpace(kafka);
    const { book, flags } = await sampleBook();
    const command = ['consume', ...flags, ...space.flags];
    expect(ajuste(command)).toMatchObject({ status: 0, stderr: '0 new facts, 0 repeats, 0 rejected.\n' });
    const manyFields = Object.fromEntries(Array.from({ length: 15_000 }, (_, index) => [`f${index}`, 1]));
    await space.send(space.facts, [
      trade(1),
      { key: 'mine', value: JSON.stringify(trade(2, { quantity: -1 })) },
      trade(1, { quantity: 2 }),
      { value: '{"type": "Trade' },
      { value: null },
      { value: Buffer.from(JSON.stringify(trade(3, { account: 'João' })), 'latin1') },
      { value: `{"type": ${'['.repeat(50_000)}${']'.repeat(50_000)}}` },
      { type: 'MarginSet', ...manyFields },
      { value: '[]' },
      trade(1),
    ]);
    await space.send(space.facts, [{ key: 'k'.repeat(5000), value: '\x01'.repeat(1_000_000) }]);
    await space.send(space.facts, [{ value: `\uFEFF${JSON.stringify(trade(4))}` }]);

    expect(ajuste(command)).toMatchObject({
      status: 1,
      stderr: `2 new facts, 1 repeat, 9 rejected.\nThe causes are on ${space.rejected}.\n`,
    });
    expect(await recorded(book)).toEqual({ ids: ['1', '4'], logged: 2 });
    const [rejected] = await space.read(space.rejected);
    expect(rejected.map(({ value }) => [value.offset, value.result, value.cause, value.truncated])).toEqual([
      ['1', 'invalid', expect.stringContaining('quantity: -1 is not a positive whole number'), false],
      ['2', 'conflict', expect.stringContaining('quantity'), false],
      ['3', 'invalid', expect.stringContaining('the message is not JSON'), false],
      ['4', 'invalid', 'the message is empty', false],
      ['5', 'invalid', 'the message is not UTF-8', false],
      ['6', 'invalid', 'the message is nested more than 8 deep', true],
      ['7', 'invalid', expect.stringContaining('f0: is not a field of MarginSet'), true],
      ['8', 'invalid', expect.stringContaining('a fact is a JSON object'), false],
      ['10', 'invalid', 'the message is longer than 262144 bytes', true],
    ]);
    expect(rejected[0]).toMatchObject({
      key: 'mine',
      value: {
        type: 'fact_rejected',
        topic: space.facts,
        partition: 0,
        problems: [{ field: 'quantity' }],
        message: JSON.stringify(trade(2, { quantity: -1 })),
      },
    });
    expect(ajuste(command)).toMatchObject({ status: 0, stderr: '0 new facts, 0 repeats, 0 rejected.\n' });
  });

  test('every partition is read, in batches, and a fact can be traced to its batch', async () => {
    const space = topicSpace(kafka);
    await space.create(space.facts, 3);
    const messages = trades(900).map((fact, index) => ({ partition: index % 3, value: JSON.stringify(fact) }));
    await space.send(space.facts, messages);
    const { book } = await sampleBook();
    expect(await consumeFacts(book, space.settings)).toEqual({ new: 900, repeats: 0, rejected: 0 });
    expect((await book.head()).records).toBeLessThan(10);
    const eighth = (await all(book.facts({ type: 'TradeExecuted' }))).find(({ fact }) => fact.trade_id === '7');
    expect(eighth).toMatchObject({ by: 'kafka', file: `${space.facts}/1@0` });
  });

  test('no offset is committed for a write that failed', async () => {
    const space = topicSpace(kafka);
    await space.create(space.facts);
    await space.send(space.facts, trades(2));
    const { book } = await sampleBook();
    const full = around(book, () => Promise.reject(new Refusal('The disk is full.', 'unavailable')));
    await expect(consumeFacts(full, space.settings)).rejects.toThrow('The disk is full.');
    expect(await consumeFacts(book, space.settings)).toEqual({ new: 2, repeats: 0, rejected: 0 });
  });

  test('if the answer to every write is lost once, each fact and revision is still in the log once', async () => {
    const space = topicSpace(kafka);
    await space.create(space.facts);
    const revision = (quantity) => trade(1, { quantity, revise: true, reason: 'mistyped' });
    await space.send(space.facts, [
      trade(1),
      revision(2),
      revision(3),
      { ...trade(1, { quantity: 3 }), status: 'cancelled' },
      trade(2),
    ]);
    const { book } = await sampleBook();
    let writes = 0;
    const forgetful = around(book, async (submissions) => {
      const outcomes = await book.submit(submissions);
      if (++writes % 2 === 1) throw new Refusal('The answer was lost.', 'unavailable');
      return outcomes;
    });
    const lags = [];
    const end = follow(forgetful, space, { onLag: (lag) => lags.push(lag) });
    await eventually(() => expect(lags.at(-1)).toEqual({ messages: 0, outage: null }));
    expect(await end()).toEqual({ new: 0, repeats: 5, rejected: 0 });
    expect(await recorded(book)).toEqual({ ids: ['2'], logged: 5 });
  });

  test("another book does not go on from this one's offsets, but may read from the beginning", async () => {
    const space = topicSpace(kafka);
    await space.create(space.facts);
    await space.send(space.facts, trades(2));
    await consumeFacts((await sampleBook()).book, space.settings);
    const { book } = await sampleBook([trade('own')]);
    await expect(consumeFacts(book, space.settings)).rejects.toThrow('so far went into another book');
    expect(await consumeFacts(book, space.settings, { fromBeginning: true })).toMatchObject({ new: 2 });
    expect(await consumeFacts(book, space.settings)).toEqual({ new: 0, repeats: 0, rejected: 0 });
  });

  test('messages that Kafka deleted unread are reported', async () => {
    const space = topicSpace(kafka);
    await space.create(space.facts);
    await space.send(space.facts, trades(3));
    await space.deleteBefore(space.facts, '2');
    const [{ book }, warnings] = [await sampleBook(), []];
    await consumeFacts(book, space.settings, { onWarning: (text) => warnings.push(text) });
    expect(warnings).toContainEqual(expect.stringContaining('Kafka has deleted offsets 0 to 1 of partition 0'));
    expect((await recorded(book)).ids).toEqual(['2']);
  });

  test('a sender may compress with zstd, and use transactions', async () => {
    const space = topicSpace(kafka);
    const { book } = await sampleBook();
    await consumeFacts(book, space.settings);
    const { CompressionCodecs, CompressionTypes } = kafkajs;
    const unimplemented = CompressionCodecs[CompressionTypes.ZSTD];
    CompressionCodecs[CompressionTypes.ZSTD] = () => ({ compress: zstdFrame });
    await space.send(space.facts, [trade(1)], { compression: CompressionTypes.ZSTD });
    CompressionCodecs[CompressionTypes.ZSTD] = unimplemented;

    for (const ending of ['commit', 'abort']) {
      const transact = async (producer) => {
        const transaction = await producer.transaction();
        await transaction.send({ topic: space.facts, messages: [{ value: JSON.stringify(trade(ending)) }] });
        await transaction[ending]();
      };
      await space.producer(transact, { transactionalId: `${space.prefix}.${ending}`, idempotent: true });
      await consumeFacts(book, space.settings);
    }
    expect((await recorded(book)).ids).toEqual(['1', 'commit']);
  });
}
