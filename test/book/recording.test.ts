import { MAX_RECORD_BYTES } from '@ajuste/book';
import { describeProblem } from '@ajuste/calendar';
import { describe, expect, test } from 'vitest';
import { keyHash } from '../../libs/book/src/log/catalog';
import { all, bookOn, record, sourceOf, transientStores } from '../support/book';
import { price, trade, THU } from './made-up';

const counts = async (report) => (({ new: added, repeats }) => [added, repeats])((await report).files[0]);
const problemsOf = (report) =>
  report.then(
    () => [],
    (error) => error.problems.map(describeProblem),
  );
const inForce = async (book, type = 'TradeExecuted') => (await all(book.facts({ type }))).map(({ fact }) => fact);
const revising = { revise: true, reason: 'wrong quantity' };

describe('a natural key', () => {
  test('makes a second import harmless, however the numbers are spelt', async () => {
    const book = bookOn();
    expect(await counts(record(book, [trade(), trade()]))).toEqual([1, 1]);
    expect(await counts(record(book, [trade({ price: '025.000', quantity: '10', side: 'SELL' })]))).toEqual([0, 1]);
    expect((await book.head()).records).toBe(1);
  });

  test('refuses another value, showing both and where the first came from', async () => {
    const book = bookOn();
    await record(book, [trade()], { file: 'monday.csv' });
    expect(await problemsOf(record(book, [trade({ trade_id: '2' }), trade({ quantity: 11 })]))).toEqual([
      expect.stringMatching(
        /^facts.jsonl, line 2, quantity: conflict: .* monday.csv, line 1: quantity is 11 here and 10 there/,
      ),
    ]);
    expect(await inForce(book)).toHaveLength(1);
  });

  test('refuses two values in one import, even when revising', async () => {
    const book = bookOn();
    const both = () => [sourceOf([trade()], 'a.csv'), sourceOf([trade({ quantity: 11 })], 'b.csv')];
    const named = [expect.stringMatching(/^b.csv, line 1.* a.csv, line 1/)];
    expect(await problemsOf(book.record(both(), { by: 'me', ...revising }))).toEqual(named);
    await record(book, [trade()]);
    expect(await problemsOf(book.record(both(), { by: 'me', ...revising }))).toEqual(named);
  });

  test('takes an accent for the same whether it comes composed or apart', async () => {
    const book = bookOn();
    expect(
      await counts(record(book, [trade({ account: 'A\u00e7\u00e3o' }), trade({ account: 'Ac\u0327a\u0303o' })])),
    ).toEqual([1, 1]);
    expect(await all(book.facts({ type: 'TradeExecuted', account: 'Ac\u0327a\u0303o' }))).toHaveLength(1);
  });

  test('keeps apart two keys that share a hash', async () => {
    const seen = new Map();
    let pair;
    for (let number = 0; !pair; number++) {
      const trade_id = (Math.imul(number, 2654435761) >>> 0).toString(36);
      const hash = keyHash(trade({ trade_id }));
      if (seen.has(hash)) pair = [seen.get(hash), trade_id];
      seen.set(hash, trade_id);
    }
    const book = bookOn();
    for (const trade_id of pair) expect(await counts(record(book, [trade({ trade_id })]))).toEqual([1, 0]);
    expect(
      await counts(
        record(
          book,
          pair.map((trade_id) => trade({ trade_id })),
        ),
      ),
    ).toEqual([0, 2]);
  });

  test('holds a price given as a PU against one given as a rate', async () => {
    const book = bookOn();
    await record(book, [price(THU, '80000.00')]);
    expect(await counts(record(book, [price(THU, undefined, { rate: '25', open_interest: 7 })]))).toEqual([0, 1]);
    expect(await problemsOf(record(book, [price(THU, undefined, { rate: '25.001' })]))).toEqual([
      expect.stringContaining('price is 79999.36 here and 80000 there'),
    ]);
  });
});

describe('an old value', () => {
  test('is a repeat with a warning after a revision, and only a revision brings it back', async () => {
    const book = bookOn();
    await record(book, [trade()]);
    await record(book, [trade({ quantity: 11 })], revising);
    const again = await record(book, [trade()]);
    expect(again.warnings).toEqual([
      expect.objectContaining({ line: 1, cause: expect.stringContaining('was revised') }),
    ]);
    expect(await inForce(book)).toMatchObject([{ quantity: 11 }]);
    await record(book, [trade()], revising);
    expect(await inForce(book)).toMatchObject([{ quantity: 10 }]);
  });

  test('is noticed in the middle of a file that is imported again, and so is a changed row', async () => {
    const book = bookOn();
    const file = ['1', '2', '3', '4'].map((trade_id) => trade({ trade_id }));
    await record(book, file);
    await record(book, [{ ...file[1], quantity: 11 }], revising);
    expect((await record(book, file)).warnings).toMatchObject([{ line: 2 }]);
    expect(await problemsOf(record(book, file.with(3, { ...file[3], account: 'B' })))).toEqual([
      expect.stringContaining('line 4, account'),
    ]);
    const cancelling = [file[2], { ...file[3], status: 'cancelled' }, file[3]];
    expect((await record(book, cancelling)).warnings).toMatchObject([{ line: 3 }]);
  });

  test.each([
    ['after', [trade(), trade({ status: 'cancelled' })]],
    ['before', [trade({ status: 'cancelled' }), trade()]],
  ])('stays cancelled whether its cancellation comes %s it', async (_, facts) => {
    const book = bookOn();
    await record(book, facts);
    expect(await counts(record(book, facts))).toEqual([0, 2]);
    expect(await inForce(book)).toEqual([]);
  });

  test('that was brought back is not cancelled again by the old file', async () => {
    const book = bookOn();
    const file = [trade(), trade({ status: 'cancelled' })];
    await record(book, file);
    await record(book, [trade()], revising);
    expect(await counts(record(book, file))).toEqual([0, 2]);
    expect(await inForce(book)).toHaveLength(1);
  });

  test('in a message that is delivered again does not undo a later revision', async () => {
    const book = bookOn();
    const messages = [
      trade(),
      trade({ quantity: 11, revise: true, reason: 'first fix' }),
      trade({ quantity: 12, revise: true, reason: 'second fix' }),
    ];
    const send = async () =>
      (await book.submit([{ by: 'feed', source: 'topic', facts: messages }]))[0].map(({ result }) => result);
    expect(await send()).toEqual(['new', 'new', 'new']);
    expect(await send()).toEqual(['repeat', 'repeat', 'repeat']);
    expect(await inForce(book)).toMatchObject([{ quantity: 12 }]);
  });
});

describe('a refused import', () => {
  test('lists every bad line, and leaves no trace in the indexes that the book keeps', async () => {
    const book = bookOn();
    await record(book, [trade({ trade_id: '0' })]);
    const bad = [trade(), trade({ trade_id: '2', date: '2021-07-09' }), trade({ trade_id: '3', price: '80000' })];
    expect(await problemsOf(record(book, bad))).toEqual([
      'facts.jsonl, line 2, date: B3 has no session on 2021-07-09',
      expect.stringMatching(/^facts.jsonl, line 3, price: 80000 cannot be a rate/),
    ]);
    expect(await counts(record(book, [trade({ trade_id: '0' }), trade({ quantity: 3 })]))).toEqual([1, 1]);
  });

  test('names a misspelt field of a notice, which would otherwise change its meaning', async () => {
    const closeOut = { type: 'ContractClosedOut', ticker: 'DI1N22', date: THU, prize: '80000' };
    expect(await problemsOf(record(bookOn(), [closeOut]))).toEqual([expect.stringContaining('prize: is not a field')]);
  });
});

test('facts sent one by one are each taken or refused, whoever sent the one before', async () => {
  const book = bookOn();
  const outcomes = await book.submit([
    { by: 'one', source: 'api', facts: [trade(), { type: 'Nonsense' }] },
    { by: 'two', source: 'api', facts: [trade(), trade({ quantity: 9 }), trade({ status: 'cancelled' })] },
    { by: 'one', source: 'api', facts: [trade({ revise: true, reason: 'it did trade' })] },
  ]);
  expect(outcomes.map((answers) => answers.map(({ result }) => result))).toEqual([
    ['new', 'invalid'],
    ['repeat', 'conflict', 'new'],
    ['new'],
  ]);
  expect(await all(book.facts({ type: 'TradeExecuted' }))).toMatchObject([{ by: 'one', reason: 'it did trade' }]);
});

test('no record outgrows its limit, even with the longest and least compact text', async () => {
  const stores = transientStores();
  const awkward = (length) => `x${'\u0001'.repeat(length - 1)}`;
  const facts = Array.from({ length: 500 }, (_, id) =>
    trade({
      trade_id: String(id),
      member: awkward(128),
      account: awkward(128),
      broker: awkward(128),
      reason: awkward(1000),
    }),
  );
  await record(bookOn(stores), facts, { file: awkward(5000), reason: awkward(1000) });
  const sizes = [];
  for await (const { body } of stores.log.read(1, 1000)) sizes.push(Buffer.byteLength(body));
  expect(sizes.length).toBeGreaterThan(1);
  expect(Math.max(...sizes)).toBeLessThanOrEqual(MAX_RECORD_BYTES);
});
