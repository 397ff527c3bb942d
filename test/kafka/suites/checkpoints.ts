import { publishLedger } from '@ajuste/kafka';
import { expect, test } from 'vitest';
import { eventually, topicSpace } from '../../support/kafka-client';
import { expectLedgers } from '../expect-ledger';
import { MONDAY, sampleBook, trade, trades, TUESDAY, WEDNESDAY } from '../sample';

const sessionsSent = (published) => Object.fromEntries(published.map(({ member, sessions }) => [member, sessions]));

export function checkpoints(kafka) {
  test('it survives a rebuild', async () => {
    const space = topicSpace(kafka);
    const { book, close } = await sampleBook(trades(3), MONDAY);
    await publishLedger(book, space.settings);
    await book.rebuild();
    await close(TUESDAY);
    expect(sessionsSent(await publishLedger(book, space.settings))).toEqual({ 120: 1, 130: 1, 140: 1 });
    expect((await space.read(space.ledger('120')))[0]).toHaveLength(4);
  });

  test('a topic that was deleted is filled again from the first session, whatever `from` says', async () => {
    const space = topicSpace(kafka);
    const { book } = await sampleBook(trades(3), WEDNESDAY);
    await publishLedger(book, space.settings);
    await space.admin((admin) => admin.deleteTopics({ topics: [space.ledger('130')] }));
    await eventually(async () => {
      expect(await space.admin((admin) => admin.listTopics())).not.toContain(space.ledger('130'));
    });
    const published = await publishLedger(book, space.settings, { from: WEDNESDAY });
    expect(sessionsSent(published)).toEqual({ 120: 1, 130: 3, 140: 1 });
    await expectLedgers(space, book);
  });

  test('`from` sends the same bytes again, and is refused after the last close', async () => {
    const space = topicSpace(kafka);
    const { book } = await sampleBook([trade(1)], WEDNESDAY);
    await publishLedger(book, space.settings);
    await publishLedger(book, space.settings, { from: TUESDAY });
    const [messages] = await space.read(space.ledger('120'));
    expect(messages).toHaveLength(10);
    expect(messages.slice(6)).toEqual(messages.slice(2, 6));
    await expect(publishLedger(book, space.settings, { from: '2021-09-23' })).rejects.toThrow('No session is closed');
  });

  test('a partition that is added gets every marker', async () => {
    const space = topicSpace(kafka);
    const { book } = await sampleBook(trades(30), TUESDAY);
    await publishLedger(book, space.settings);
    const topic = space.ledger('120');
    await space.admin((admin) => admin.createPartitions({ topicPartitions: [{ topic, count: 2 }] }));
    await eventually(async () => expect(await space.offsets(topic)).toHaveLength(2));
    expect(sessionsSent(await publishLedger(book, space.settings))).toEqual({ 120: 2 });
    await expectLedgers(space, book, ['120']);
  });

  test.each([
    ['emptied', (space, topic) => space.deleteBefore(topic, '-1')],
    ['written by someone else', (space, topic) => space.send(topic, [{ type: 'session_closed', date: WEDNESDAY }])],
  ])('a topic that was %s is sent its ledger again, with a warning', async (_, tamper) => {
    const space = topicSpace(kafka);
    const { book } = await sampleBook(trades(3), TUESDAY);
    await publishLedger(book, space.settings);
    await tamper(space, space.ledger('120'));
    const warnings = [];
    const published = await publishLedger(book, space.settings, { onWarning: (text) => warnings.push(text) });
    expect(sessionsSent(published)).toEqual({ 120: 2 });
    expect(warnings).toContainEqual(expect.stringContaining('does not end in a ledger message'));
  });

  test.each([
    ['behind', MONDAY],
    ['level with', TUESDAY],
    ['ahead of', WEDNESDAY],
  ])('another book that is %s the topic is refused, and sends nothing', async (_, until) => {
    const space = topicSpace(kafka);
    await publishLedger((await sampleBook([trade(1)], TUESDAY)).book, space.settings);
    const other = await sampleBook([trade(1, { quantity: 2 })], until);
    await expect(publishLedger(other.book, space.settings, { follow: true })).rejects.toMatchObject({
      code: 'incompatible',
      message: expect.stringContaining(`holds a close of ${TUESDAY} that is not this book's`),
    });
    expect((await space.read(space.ledger('120')))[0]).toHaveLength(4);
  });

  test('stopped after any batch, it resumes where the slowest partition stands', async () => {
    const space = topicSpace(kafka);
    await space.create(space.ledger('120'), 3, { 'max.message.bytes': '20000' });
    const { book } = await sampleBook(trades(300), TUESDAY);
    const lags = [];
    for (let batches = 1; lags.at(-1)?.sessions !== 0; batches++) {
      const [stop, last] = [new AbortController(), lags.length + batches];
      const onLag = (lag) => lags.push(lag) === last && stop.abort();
      await publishLedger(book, space.settings, { signal: stop.signal, onLag });
      expect(batches).toBeLessThan(10);
    }
    expect(lags.length).toBeGreaterThan(15);
    await expectLedgers(space, book);
  });

  test('two publishers at once only repeat each other', async () => {
    const space = topicSpace(kafka);
    await space.create(space.ledger('120'), 3, { 'max.message.bytes': '30000' });
    const { book } = await sampleBook(trades(600), WEDNESDAY);
    await Promise.all([publishLedger(book, space.settings), publishLedger(book, space.settings)]);
    await expectLedgers(space, book);
    expect(await publishLedger(book, space.settings)).toEqual([]);
  });
}
