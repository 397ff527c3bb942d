import { describe, expect, test } from 'vitest';
import { allocation, assignment, buy, closedOn, deskWith, exercise, opening, sell, transfer, withdrawn } from './desk';
import { DAP_2005, DI1, DIL, IAP_2005 } from './last-days';

const { first, second, third, expiry, after } = DI1;
const CALL = 'D12V21C000800';
const fill = sell(first, 'DI1V21', 10, '6.300');
const BOOK = [
  DI1.facts,
  DIL.facts.filter(({ type }) => type === 'PriceSettled'),
  fill,
  opening(first, 'DILV21', 3),
  opening(first, CALL, 5),
  opening(first, CALL, -4, { account: 'W' }),
];

const causesOf = (outcomes) => outcomes.flatMap(({ problems }) => problems.map(({ cause }) => cause)).join('\n');

describe('what is impossible on its face is refused when it comes', () => {
  test.each([
    ['an exercise before the expiry', exercise(third, CALL, 1), /2021-10-01/],
    ['an assignment after the expiry', assignment(after, CALL, 1, { account: 'W' }), /2021-10-01/],
    ['an exercise of a future', exercise(expiry, 'DI1V21', 1), /is not an option/],
    ['an exercise of nothing', exercise(expiry, CALL, 0), /positive whole number/],
    ['a holiday on a day that has trades', { type: 'ExtraordinaryHoliday', date: first, di_published: true }, /trade/],
    [
      'a declared holiday on a day that has trades',
      { type: 'HolidayDeclared', date: first, calendar: 'b3', known_from: first },
      /trade/,
    ],
    ['a trade on a Sunday', buy('2021-10-03', 'DI1F22', 1, '7'), /session/],
    ['a trade on the expiry', buy(expiry, 'DI1V21', 1, '7'), /last trading day/],
    ['a trade in an option on its expiry', buy(expiry, CALL, 1, '7'), /last trading day/],
    ["a trade after IAP's last trading day of 2005", buy('2006-07-17', IAP_2005.ticker, 1, '2578'), /2006-07-14/],
    ["a trade after DAP's last trading day of 2005", buy('2006-08-01', DAP_2005.ticker, 1, '10'), /2006-07-31/],
    ['a transfer to the same account', transfer(second, 'DI1V21', 1, 'A', 'A'), /the account that the position leaves/],
    ['a close-out of an option', { type: 'ContractClosedOut', ticker: CALL, date: second }, /is not a future/],
    ['a close-out at a rate', { type: 'ContractClosedOut', ticker: 'DI1V21', date: second, price: '6.3' }, /unit/],
    [
      'a future that expires before its option',
      { type: 'OptionSeriesListed', ticker: 'D14F22', underlying: 'DI1V21' },
      /expires after the option/,
    ],
  ])('%s', async (_, fact, cause) => {
    const desk = await deskWith(BOOK);
    const before = await desk.book.head();
    const outcomes = await desk.offer(fact);
    expect(outcomes).toMatchObject([{ result: 'invalid' }]);
    expect(causesOf(outcomes)).toMatch(cause);
    expect(await desk.book.head()).toEqual(before);
  });
});

const WRONG_AT_THE_CLOSE = [
  ['an exercise beyond the quantity held', exercise(expiry, CALL, 6), /for 6, but the account holds 5/],
  ['an exercise by a writer', exercise(expiry, CALL, 1, { account: 'W' }), /holds 0/],
  ['an exercise by an account with no position', exercise(expiry, CALL, 1, { account: 'Z' }), /holds 0/],
  ['an assignment beyond the quantity written', assignment(expiry, CALL, 5, { account: 'W' }), /has written 4/],
  ['an allocation of more than the trade', allocation(fill, '1', 11, 'B'), /allocates 11, but only 10/],
  ['an allocation of a trade that never came', allocation({ ...fill, trade_id: '?' }, '1', 1, 'B'), /no sell with/],
  ['a transfer of more than is held', transfer(second, 'DI1V21', 11, 'A', 'B'), /has only 10 long/],
  ['a transfer of the wrong sign', transfer(second, 'DI1V21', -1, 'A', 'B'), /has only 0 short/],
  [
    'a close-out of the future that a delivery needs',
    { type: 'ContractClosedOut', ticker: 'DI1J22', date: second },
    /leaves DI1J22 shut/,
  ],
  [
    'pro rata assignment in a book that holds only part of a series',
    { type: 'OptionPolicySet', from: first, automatic_exercise: false, pro_rata_assignment: true },
    /the book nets to 1/,
  ],
];

const SUMS = ['effective_date', 'account', 'ticker', 'kind', 'quantity', 'amount'];

describe('what shows only at the close is named there, and withdrawing it lets the book close', () => {
  test.each(WRONG_AT_THE_CLOSE)('%s', async (_, fact, cause) => {
    const desk = await deskWith(BOOK, fact);
    const stopped = await desk.tryClose(after);
    expect(stopped.objections).toMatchObject([{ cause: expect.stringMatching(cause), fact: { type: fact.type } }]);
    expect(await desk.ledger({ from: stopped.date })).toEqual([]);
    expect((await desk.book.status()).objections).toEqual(stopped.objections);

    await desk.record(withdrawn({ type: fact.type, ...stopped.objections[0].fact.fact }));
    await desk.close(after);
    expect(await desk.ledger({}, SUMS)).toEqual(await (await closedOn(after, BOOK)).ledger({}, SUMS));
  });
});

describe('the same, when the fact comes after its session was closed', () => {
  test.each(WRONG_AT_THE_CLOSE)('%s', async (_, fact, cause) => {
    const desk = await closedOn(expiry, BOOK);
    await desk.record(fact);
    expect((await desk.tryClose(after)).objections).toMatchObject([{ cause: expect.stringMatching(cause) }]);

    await desk.record(withdrawn(fact));
    await desk.close(after);
    expect(await desk.ledger({ date: after }, ['effective_date', 'kind'])).toEqual([`${after} carry_adjustment`]);
  });
});

test('of two allocations that together exceed the trade, the later one is named', async () => {
  const desk = await deskWith(BOOK, allocation(fill, 'early', 6, 'B'), allocation(fill, 'late', 5, 'C'));
  expect((await desk.tryClose(first)).objections).toMatchObject([{ fact: { fact: { allocation_id: 'late' } } }]);
});

test('cancelling a trade names the transfer that rested on it', async () => {
  const moved = transfer(second, 'DI1V21', 10, 'A', 'B');
  const desk = await closedOn(second, BOOK, moved);
  await desk.record(withdrawn(fill));
  expect((await desk.tryClose(third)).objections).toMatchObject([{ fact: { type: 'PositionTransferred' } }]);

  await desk.record(withdrawn(moved));
  await desk.close(third);
  expect(await desk.positions({ ticker: 'DI1V21' })).toEqual([]);
});

test('a close-out names the trades that came for a later day', async () => {
  const late = buy(third, 'DI1V21', 1, '6.3');
  const desk = await deskWith(BOOK, late, { type: 'ContractClosedOut', ticker: 'DI1V21', date: second });
  expect((await desk.tryClose(third)).objections).toMatchObject([{ fact: { fact: { trade_id: late.trade_id } } }]);

  await desk.record(withdrawn(late));
  await desk.close(third);
});

test('a holiday on an expiry is refused while an exercise is dated on it', async () => {
  const [notice, holiday] = [
    exercise(expiry, CALL, 5),
    { type: 'ExtraordinaryHoliday', date: expiry, di_published: true },
  ];
  const desk = await deskWith(BOOK, notice);
  expect(causesOf(await desk.offer(holiday))).toMatch(/cannot be a holiday while the book has OptionExercised/);

  await desk.record(withdrawn(notice));
  await desk.record(holiday);
  await desk.record(exercise(after, CALL, 5));
  await desk.close(after);
  expect(await desk.ledger({ kind: 'exercise' })).toEqual([`${after} ${CALL} exercise -5 0.00`]);
});
