import { expect, onTestFinished, test } from 'vitest';
import { ajuste, startAjuste } from '../../support/command';
import { eventually, topicSpace } from '../../support/kafka-client';
import { expectLedgers } from '../expect-ledger';
import { MONDAY, recorded, sampleBook, trades } from '../sample';

/** Enough for some thirty batches out and eight in. */
const COUNT = 30_000;

export function kills(kafka) {
  test('a publisher killed in the middle of a session leaves no gap, and the next resumes there', async () => {
    const space = topicSpace(kafka);
    const { book, flags } = await sampleBook(trades(COUNT), MONDAY);
    const { child, done } = startAjuste(['publish', '--follow', ...flags, ...space.flags]);
    child.stderr.on('data', (text) => text.includes('Lag: ') && !text.includes('at most') && child.kill('SIGKILL'));
    expect((await done).signal).toBe('SIGKILL');
    const [partial] = await space.read(space.ledger('120'));
    expect(partial.at(-1).value.type).toBe('entry');

    expect(ajuste(['publish', ...flags, ...space.flags]).status).toBe(0);
    await expectLedgers(space, book);
    expect(await space.offsets(space.ledger('120'))).toMatchObject([{ high: String(COUNT / 3 + 1) }]);
  });

  test('after a consumer is killed in the middle of its work, each fact is in the log once', async () => {
    const space = topicSpace(kafka);
    await space.create(space.facts);
    const facts = trades(COUNT);
    await space.send(space.facts, facts);
    const { book, flags, record } = await sampleBook();
    await record([facts[0]]);
    const before = (await book.head()).records;
    const { child, done } = startAjuste(['consume', '--follow', ...flags, ...space.flags]);
    onTestFinished(() => void child.kill('SIGKILL'));
    await eventually(async () => expect((await book.head()).records).toBeGreaterThan(before));
    child.kill('SIGKILL');
    await done;
    expect((await recorded(book)).logged).toBeLessThan(COUNT);

    expect(ajuste(['consume', ...flags, ...space.flags]).status).toBe(0);
    expect(await recorded(book)).toEqual({ ids: facts.map(({ trade_id }) => trade_id).sort(), logged: COUNT });
    expect(await book.verify()).toMatchObject({ ok: true });
  });
}
