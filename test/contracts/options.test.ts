import { describe, expect, test } from 'vitest';
import { assignment, buy, closedOn, deskWith, exercise, opening, prices, rates, sell, transfer } from './desk';

// Made-up prices. A strike's PU is 100000 / (1 + strike/100)^(n/252), worked out with Python's decimal module.

const [EVE, EXPIRY, AFTER] = ['2021-09-30', '2021-10-01', '2021-10-04'];
const [CALL, PUT] = ['D12V21C000800', 'D12V21P000800'];
/** Both strikes are a PU of 96254.44, so the call is in the money by 314.19. */
const FUTURE = prices('DI1J22', { [EXPIRY]: '95940.25' });
const BY_ACCOUNT = ['account', 'ticker', 'kind', 'quantity', 'amount'];

const policy = (automatic_exercise, pro_rata_assignment) => ({
  type: 'OptionPolicySet',
  from: '2021-01-04',
  automatic_exercise,
  pro_rata_assignment,
});
const holdings = (ticker, quantities) =>
  Object.entries(quantities).map(([account, quantity]) => opening(EVE, ticker, quantity, { account }));

test('a call from its premium to its exercise, its lapse and its future', async () => {
  const desk = await closedOn(
    AFTER,
    buy('2021-09-28', CALL, 10, '285.50'),
    sell(EVE, CALL, 2, '301.07'),
    exercise(EXPIRY, CALL, 6),
    FUTURE,
    prices('DI1J22', { [AFTER]: '95975.60' }),
    rates('DI', { [EXPIRY]: '6.90' }),
  );
  expect(await desk.ledger()).toEqual([
    `2021-09-28 ${CALL} premium 10 285.50 -2855.00`,
    `2021-09-30 ${CALL} premium -2 301.07 602.14`,
    `2021-10-01 ${CALL} exercise -6 0.00`,
    `2021-10-01 ${CALL} lapse -2 0.00`,
    '2021-10-01 DI1J22 trade_adjustment -6 95940.25 96254.44 1885.14',
    '2021-10-04 DI1J22 carry_adjustment -6 95975.60 95965.65 -59.70',
  ]);
  expect(await desk.ledger({ kind: 'premium' }, ['pay_date'])).toEqual(['2021-09-29', EXPIRY]);
  expect(await desk.positions({ date: '2021-09-29' })).toEqual([`A ${CALL} 10`]);
  expect(await desk.positions()).toEqual(['A DI1J22 -6']);
});

test.each([
  ['the holder of a call goes short PU', CALL, 5, exercise, 'exercise -5', '-5 95940.25 96254.44 1570.95'],
  ['the writer of a call goes long', CALL, -5, assignment, 'assignment 5', '5 95940.25 96254.44 -1570.95'],
  ['the holder of a put goes long', PUT, 5, exercise, 'exercise -5', '5 95940.25 96254.44 -1570.95'],
  ['the writer of a put goes short', PUT, -5, assignment, 'assignment 5', '-5 95940.25 96254.44 1570.95'],
])('each side takes its own sign: %s', async (_, ticker, held, notice, ended, born) => {
  const desk = await closedOn(EXPIRY, opening(EVE, ticker, held), notice(EXPIRY, ticker, 5), FUTURE);
  expect(await desk.ledger()).toEqual([
    `${EXPIRY} ${ticker} ${ended} 0.00`,
    `${EXPIRY} DI1J22 trade_adjustment ${born}`,
  ]);
});

test.each([
  ['D11', 'DI1F22', '98094.37'],
  ['D12', 'DI1J22', '96254.44'],
  ['D13', 'DI1V22', '92592.59'],
])('each type has its own future: %s becomes %s', async (type, future, pu) => {
  const ticker = `${type}V21C000800`;
  const market = prices(future, { [EXPIRY]: pu });
  const desk = await closedOn(EXPIRY, opening(EVE, ticker, 1), exercise(EXPIRY, ticker, 1), market);
  expect(await desk.ledger({ ticker: future })).toEqual([`${EXPIRY} ${future} trade_adjustment -1 ${pu} ${pu} 0.00`]);
});

test('a series beyond the three types waits to be told its future', async () => {
  const ticker = 'D14V21C000800';
  const market = prices('DI1F23', { [EXPIRY]: '90000.00' });
  const desk = await deskWith(opening(EVE, ticker, 2), exercise(EXPIRY, ticker, 2), market);
  expect((await desk.tryClose(EXPIRY)).missing).toMatchObject([{ input: 'underlying', ticker }]);

  await desk.record({ type: 'OptionSeriesListed', ticker: 'D14V21', underlying: 'DI1F23' });
  await desk.close(EXPIRY);
  expect(await desk.ledger({ ticker: 'DI1F23' })).toEqual([
    `${EXPIRY} DI1F23 trade_adjustment -2 90000.00 90855.86 1711.72`,
  ]);
});

test('with no notice an option lapses, and needs no price', async () => {
  const desk = await closedOn(EXPIRY, holdings(CALL, { A: 5, B: -3 }));
  expect(await desk.ledger({}, BY_ACCOUNT)).toEqual([`A ${CALL} lapse -5 0.00`, `B ${CALL} lapse 3 0.00`]);
  expect(await desk.positions()).toEqual([]);
});

test('notices with an id add up to one exercise', async () => {
  const notices = [exercise(EXPIRY, CALL, 2, { exercise_id: '1' }), exercise(EXPIRY, CALL, 3, { exercise_id: '2' })];
  const desk = await closedOn(EXPIRY, opening(EVE, CALL, 5), notices, FUTURE);
  expect(await desk.ledger({ ticker: CALL })).toEqual([`${EXPIRY} ${CALL} exercise -5 0.00`]);
});

// From 2021-10-04 there are 124 business days, and the strike's PU is 96283.84.
test('an extraordinary holiday on the expiry moves the exercise to the next session', async () => {
  const desk = await closedOn(
    AFTER,
    opening(EVE, CALL, 1),
    { type: 'ExtraordinaryHoliday', date: EXPIRY, di_published: true },
    exercise(AFTER, CALL, 1),
    prices('DI1J22', { [AFTER]: '95975.60' }),
  );
  expect(await desk.ledger()).toEqual([
    `${AFTER} ${CALL} exercise -1 0.00`,
    `${AFTER} DI1J22 trade_adjustment -1 95975.60 96283.84 308.24`,
  ]);
});

describe('automatic exercise', () => {
  test('takes what is in the money, yields to a notice and leaves writers alone', async () => {
    const desk = await closedOn(
      EXPIRY,
      policy(true, false),
      holdings(CALL, { A: 5, B: 5, C: -5 }),
      holdings(PUT, { A: 5 }),
      exercise(EXPIRY, CALL, 1, { account: 'B' }),
      FUTURE,
    );
    expect(await desk.ledger({}, BY_ACCOUNT)).toEqual([
      `A ${CALL} exercise -5 0.00`,
      `A ${PUT} lapse -5 0.00`,
      'A DI1J22 trade_adjustment -5 1570.95',
      `B ${CALL} exercise -1 0.00`,
      `B ${CALL} lapse -4 0.00`,
      'B DI1J22 trade_adjustment -1 314.19',
      `C ${CALL} lapse 5 0.00`,
    ]);
  });

  test.each([
    ['96254.43', ['exercise', 'lapse']],
    ['96254.44', ['lapse', 'lapse']],
    ['96254.45', ['lapse', 'exercise']],
  ])('with the future at %s, the call and the put end in %j', async (price, kinds) => {
    const held = [CALL, PUT].map((ticker) => opening(EVE, ticker, 1));
    const desk = await closedOn(EXPIRY, policy(true, false), held, prices('DI1J22', { [EXPIRY]: price }));
    expect((await desk.ledger({}, ['kind'])).slice(0, 2)).toEqual(kinds);
  });

  test("does not guess without the future's price", async () => {
    const desk = await deskWith(policy(true, false), opening(EVE, CALL, 1));
    expect((await desk.tryClose(EXPIRY)).missing).toMatchObject([{ input: 'price', ticker: 'DI1J22' }]);
  });
});

describe('pro rata assignment', () => {
  // 7 exercised among writers of 5, 3 and 2 are 3.5, 2.1 and 1.4.
  test('shares the exercises by largest remainder', async () => {
    const held = holdings(CALL, { A: 10, B: -5, C: -3, D: -2 });
    const desk = await closedOn(EXPIRY, policy(false, true), held, exercise(EXPIRY, CALL, 7), FUTURE);
    expect(await desk.positions()).toEqual(['A DI1J22 -7', 'B DI1J22 4', 'C DI1J22 2', 'D DI1J22 1']);
  });

  test('gives a tie to the first account', async () => {
    const held = holdings(CALL, { A: 2, C: -1, B: -1 });
    const desk = await closedOn(EXPIRY, policy(false, true), held, exercise(EXPIRY, CALL, 1), FUTURE);
    expect(await desk.positions()).toEqual(['A DI1J22 -1', 'B DI1J22 1']);
  });

  test('shares only what notices have not assigned', async () => {
    const notices = [exercise(EXPIRY, CALL, 8), assignment(EXPIRY, CALL, 2, { account: 'B' })];
    const held = holdings(CALL, { A: 12, B: -3, C: -6, D: -3 });
    const desk = await closedOn(EXPIRY, policy(false, true), held, notices, FUTURE);
    expect(await desk.positions()).toEqual(['A DI1J22 -8', 'B DI1J22 2', 'C DI1J22 4', 'D DI1J22 2']);
  });

  test('opens futures that the writer can transfer the same day', async () => {
    const moved = transfer(EXPIRY, 'DI1J22', 3, 'B', 'C');
    const desk = await closedOn(EXPIRY, policy(true, true), holdings(CALL, { A: 5, B: -5 }), FUTURE, moved);
    expect(await desk.positions()).toEqual(['A DI1J22 -5', 'B DI1J22 2', 'C DI1J22 3']);
  });

  test('assigns automatic exercises too', async () => {
    const desk = await closedOn(EXPIRY, policy(true, true), holdings(CALL, { A: 5, B: -5 }), FUTURE);
    expect(await desk.ledger({ ticker: 'DI1J22' }, ['account', 'amount'])).toEqual(['A 1570.95', 'B -1570.95']);
  });
});
