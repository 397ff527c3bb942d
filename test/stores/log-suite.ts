import { expect, test } from 'vitest';
import { collect, digestsOf, kept, largeRecords, record, records, refusal } from './samples';

const all = (log) => collect(log.read(1, Infinity));

/** What every log must do. `newLog()` gives a function that opens one and the same log, empty at first. */
export function logSuite(newLog) {
  const openOne = () => kept(newLog()());
  const openTwo = async () => {
    const open = newLog();
    return [await kept(open()), await kept(open())];
  };

  test('an empty log has no head and no records, also after an append of nothing', async () => {
    const log = await openOne();
    expect([await log.head(), await all(log)]).toEqual([undefined, []]);
    await log.append(0, []);
    expect([await log.head(), await all(log)]).toEqual([undefined, []]);
  });

  test('keeps bodies byte for byte, for whoever opens it next', async () => {
    const bodies = ['{"b":1.10,"2":1e3,"1":12345678901234567890}', '\uFEFF"ação 😀 \\u0000 \u2028"', '{ "a" : 1 }\r\n'];
    const written = bodies.map((body, index) => record(index + 1, body));
    const open = newLog();
    const first = await open();
    await first.append(0, written);
    await first.close();

    const log = await kept(open());
    expect(await all(log)).toEqual(written);
    expect(await log.head()).toEqual({ position: 3, digest: written[2].digest });
  });

  test('reads any range, across small and large appends', async () => {
    const log = await openOne();
    const appends = [records(1, 40), largeRecords(41, 43), records(44, 44), largeRecords(45, 46), largeRecords(47, 48)];
    for (const append of appends) await log.append(append[0].position - 1, append);
    const written = appends.flat();

    expect(await all(log)).toEqual(written);
    for (const [from, to] of [
      [1, 1],
      [2, 39],
      [40, 42],
      [42, 42],
      [43, 45],
      [46, 47],
      [48, 99],
      [49, 99],
      [5, 4],
    ]) {
      expect(digestsOf(await collect(log.read(from, to)))).toEqual(digestsOf(written.slice(from - 1, to)));
    }
  });

  test('takes thousands of records in one append, and goes on after them', async () => {
    const [log, other] = await openTwo();
    const written = records(1, 4502);
    await log.append(0, written.slice(0, 4500));
    expect(await other.head()).toEqual(digestsOf(written)[4499]);
    expect(await collect(other.read(4499, 9999))).toEqual(written.slice(4498, 4500));

    await other.append(4500, written.slice(4500));
    expect(await all(log)).toEqual(written);
    expect(await collect(log.read(4001, 4001))).toEqual([written[4000]]);
  });

  test.each([
    ['behind', 1, records(2, 2, '"other"')],
    ['behind, with the very same records', 0, records(1, 2)],
    ['ahead', 3, records(4, 4)],
    ['behind, with nothing to add', 1, []],
  ])('refuses a writer that is %s', async (_, after, more) => {
    const log = await openOne();
    await log.append(0, records(1, 2));
    await expect(log.append(after, more)).rejects.toMatchObject(refusal('busy'));
    expect(await all(log)).toEqual(records(1, 2));
  });

  test.each([
    ['small', records(2, 3, '"lost"')],
    ['large', largeRecords(2, 6)],
  ])('adds nothing of a %s append whose source fails', async (_, some) => {
    const log = await openOne();
    await log.append(0, records(1, 1));
    const failure = new Error('bad line');
    async function* failing() {
      yield* some;
      throw failure;
    }
    await expect(log.append(1, failing())).rejects.toBe(failure);
    expect(await all(log)).toEqual(records(1, 1));

    await log.append(1, records(2, 3));
    expect(await all(log)).toEqual(records(1, 3));
  });

  test('shows no part of an append under way, to another reader or to its own', async () => {
    const [log, other] = await openTwo();
    await log.append(0, records(1, 1));
    const seen = [];
    async function* watched() {
      for (const next of largeRecords(2, 5)) {
        yield next;
        for (const reader of [log, other]) seen.push([(await reader.head()).position, (await all(reader)).length]);
      }
    }
    await log.append(1, watched());
    expect(seen).toEqual(Array(8).fill([1, 1]));
    expect((await other.head()).position).toBe(5);
  });

  test('may be read while it is appended to, and a read may be left unfinished', async () => {
    const log = await openOne();
    await log.append(0, records(1, 100));
    for await (const { position } of log.read(1, 100)) {
      await log.append(99 + position, [record(100 + position)]);
      if (position === 3) break;
    }
    expect(await all(log)).toEqual(records(1, 103));
  });

  test.each([
    ['small', (mark) => records(2, 3, `"${mark}"`)],
    ['identical', () => records(2, 3)],
    ['large', (mark) => largeRecords(2, 4, mark)],
  ])('of two writers with %s appends at one position, one wins whole', async (_, appendOf) => {
    const logs = await openTwo();
    await logs[0].append(0, records(1, 1));
    const appends = [appendOf('a'), appendOf('b')];
    const results = await Promise.allSettled(logs.map((log, index) => log.append(1, appends[index])));

    const winner = results.findIndex(({ status }) => status === 'fulfilled');
    expect(results[1 - winner].reason).toMatchObject(refusal('busy'));
    expect(digestsOf(await all(logs[1 - winner]))).toEqual(digestsOf([record(1), ...appends[winner]]));
  });

  test('keeps two books apart', async () => {
    const [log, other] = [await openOne(), await openOne()];
    await log.append(0, records(1, 2));
    await other.append(0, records(1, 1, '"other"'));
    expect([await all(log), await all(other)]).toEqual([records(1, 2), records(1, 1, '"other"')]);
  });
}
