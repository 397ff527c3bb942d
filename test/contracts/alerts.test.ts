import { describe, expect, test } from 'vitest';
import { buy, closedOn, deskWith, exercise, lineOf, opening, prices, sell, withdrawn } from './desk';
import { DI1, IAP } from './last-days';

// Made-up figures. Trades and prices are questioned as soon as they are recorded, so most of these books have no close.

const [EVE, DAY] = ['2021-09-21', '2021-09-22'];

const settled = (date, ticker, fields) => ({ type: 'PriceSettled', date, ticker, ...fields });
const limit = (fields) => ({ type: 'LimitSet', from: '2021-01-04', ...fields });
const linesOf = async (desk, query = {}, fields = ['kind', 'message']) =>
  (await desk.book.alerts(query)).map((alert) => lineOf(alert, fields));
const alertsOn = async (...facts) => linesOf(await deskWith(facts));

/** Those of the prices at which a trade raises the alert. */
async function flagged(kind, date, ticker, quotes, ...facts) {
  const trades = quotes.map((price) => buy(date, ticker, 1, price, { trade_id: price }));
  const alerts = await (await deskWith(facts, trades)).book.alerts({});
  return alerts.filter((alert) => alert.kind === kind).map(({ trade_id }) => trade_id);
}

test.each([
  ['DI1F27', '10.200', ['10.5', '102', '1.02']],
  ['DDIF27', '6.662', ['6.5', '66.62', '0.067']],
  ['DAPK25', '4.450', ['4.6', '44.5', '0.045']],
])('a slip of the decimal point in a rate of %s is far from the settlement price', async (ticker, rate, quotes) => {
  expect(await flagged('far_from_settlement', DAY, ticker, quotes, settled(DAY, ticker, { rate }))).toEqual(
    quotes.slice(1),
  );
});

describe('ticks and months', () => {
  test('a trade off the tick is booked, and raises an alert', async () => {
    const trade = sell(DI1.first, 'DI1V21', 1, '6.3004');
    const desk = await closedOn(DI1.first, DI1.facts.slice(0, 1), trade);
    expect(await desk.positions()).toEqual(['A DI1V21 1']);
    expect(await desk.book.alerts({})).toEqual([
      {
        date: DI1.first,
        kind: 'off_tick',
        member: 'M',
        account: 'A',
        ticker: 'DI1V21',
        trade_id: trade.trade_id,
        message: '6.3004 is not a multiple of the tick, 0.001',
      },
    ]);
  });

  test.each([
    ['DI1Z21', '7.001', '7.0015'],
    ['DI1F23', '9.005', '9.001'],
    ['DI1F29', '10.51', '10.505'],
    ['DDIF23', '-1.001', '-1.0005'],
    ['DAPK25', '4.505', '4.501'],
    ['IAPF22', '6100.001', '6100.0005'],
    ['DILF22', '8.75', '8.755'],
    ['D12F22C000800', '285.51', '285.515'],
  ])('each series has its tick: %s', async (ticker, on, off) => {
    expect(await flagged('off_tick', DAY, ticker, [on, off])).toEqual([off]);
  });

  test('a month outside the terms of the day raises an alert', async () => {
    const trades = [
      ['DI1N05', 'DI1Q05', 'DAPQ06', 'DAPU06', 'DILJ05', 'DILK05'].map((ticker) => buy('2005-03-23', ticker, 1, '18')),
      ['DI1Q22', 'DAPU22', 'D11F22C000800', 'D11G22C000800'].map((ticker) => buy(DAY, ticker, 1, '8')),
    ];
    expect(await linesOf(await deskWith(trades), {}, ['kind', 'ticker'])).toEqual(
      ['DI1Q05', 'DAPU06', 'DILK05', 'D11G22C000800'].map((ticker) => `unlisted_month ${ticker}`),
    );
  });

  test('changed terms change both', async () => {
    const change = { type: 'TermsChanged', contract: 'DI1', from: DAY, tick: '0.25', months: 'N' };
    const desk = await deskWith(change, buy(EVE, 'DI1F23', 1, '9.1'), buy(DAY, 'DI1F23', 1, '9.1'));
    expect(await linesOf(desk, {}, ['date', 'kind'])).toEqual([`${DAY} off_tick`, `${DAY} unlisted_month`]);
  });
});

describe('price limits', () => {
  const beyond = (...args) => flagged('price_limit', ...args);

  test('IAP may move 2% from the previous settlement price', async () => {
    const quotes = ['5879.999', '5880', '6120', '6120.001'];
    expect(await beyond(DAY, 'IAPF22', quotes, prices('IAPF22', { [EVE]: '6000' }))).toEqual(['5879.999', '6120.001']);
    expect(await alertsOn(prices('IAPF22', { [EVE]: '6000' }), buy(DAY, 'IAPF22', 1, '6200'))).toEqual([
      "price_limit 6200 is outside the day's limits of 5880 to 6120, around the previous 6000",
    ]);
  });

  // DAPV21 is the first maturity that still trades, so DAPH22 is the sixth.
  test.each([
    ['DAPH22', '4', ['0.995', '1', '7', '7.005']],
    ['DAPH22', '20', ['15.995', '16', '24', '24.005']],
    ['DAPJ22', '4', ['1.995', '2', '6', '6.005']],
    ['DAPJ22', '20', ['16.995', '17', '23', '23.005']],
  ])("DAP's band is the wider of a percentage and points, by maturity: %s at %s", async (ticker, rate, quotes) => {
    expect(await beyond(DAY, ticker, quotes, settled(EVE, ticker, { rate }))).toEqual([quotes[0], quotes[3]]);
  });

  // 59073.95 is B3's PU for 14.526.
  test('a previous PU is turned into its rate', async () => {
    const facts = [limit({ contract: 'DI1', price_points: '1' }), prices('DI1F29', { '2025-02-03': '59073.95' })];
    expect(await beyond('2025-02-04', 'DI1F29', ['15.526', '15.527'], facts)).toEqual(['15.527']);
  });

  // 12 October is a holiday, and IAPV21 last trades on the 14th.
  test('the front month has no limit in its last three trading days', async () => {
    const days = ['2021-10-07', '2021-10-08', '2021-10-11', '2021-10-13', '2021-10-14'];
    const facts = ['IAPV21', 'IAPX21'].map((ticker) => [
      prices(ticker, Object.fromEntries(days.map((day) => [day, '6000']))),
      days.slice(1).map((day) => buy(day, ticker, 1, '7000')),
    ]);
    const desk = await deskWith(facts);
    expect(await linesOf(desk, { ticker: 'IAPV21' }, ['date'])).toEqual(['2021-10-08']);
    expect(await linesOf(desk, { ticker: 'IAPX21' }, ['date'])).toEqual(days.slice(1));
  });

  test("a user's limit replaces the specification's, from its date, and a position limit leaves it alone", async () => {
    const market = prices('IAPF22', { [EVE]: '6000' });
    const wider = { contract: 'IAP', price_percent: '5' };
    const quotes = ['6200', '6400'];
    expect(await beyond(DAY, 'IAPF22', quotes, market, limit(wider))).toEqual(['6400']);
    expect(await beyond(DAY, 'IAPF22', quotes, market, limit({ ...wider, from: '2021-09-23' }))).toEqual(quotes);
    expect(await beyond(DAY, 'IAPF22', quotes, market, limit({ ticker: 'IAPF22', position_contracts: 5 }))).toEqual(
      quotes,
    );
  });

  test('a rebased IPCA breaks no limit and is no jump', async () => {
    const rebased = { type: 'IndexRebased', date: DAY, first_month: '2021-09', old_value: '6000', new_value: '100' };
    const market = prices('IAPF22', { [EVE]: '6000', [DAY]: '100.1' });
    const trades = [buy(DAY, 'IAPF22', 1, '102'), buy(DAY, 'IAPF22', 1, '103')];
    expect(await alertsOn(rebased, market, trades)).toEqual([expect.stringMatching(/^price_limit 103 .* 98 to 102/)]);
  });

  test("the calendar's first session has no previous price to hold a trade against", async () => {
    const day = '2000-01-03';
    expect(await alertsOn(buy(day, 'IAPQ00', 1, '1600'), prices('IAPQ00', { [day]: '1600' }))).toEqual([]);
  });
});

describe('position limits', () => {
  const holders = (ticker, quantities) =>
    Object.entries(quantities).map(([account, quantity]) => opening(DAY, ticker, quantity, { account }));
  const over = async (...facts) => linesOf(await closedOn(DAY, facts), {}, ['account', 'message']);

  test.each(['IAPF22', 'DAPK25'])('10,000 contracts, long or short, is the limit of %s', async (ticker) => {
    expect(await over(holders(ticker, { A: 10_000, B: -10_001 }))).toEqual([
      'B the position of -10001 is beyond the limit of 10000',
    ]);
  });

  test.each([
    [40_000, ['A', 'B']],
    [60_004, ['B']],
  ])('20% of the open interest holds if greater: %s', async (open_interest, accounts) => {
    const market = settled(DAY, 'IAPF22', { price: '6000', open_interest });
    const lines = await over(market, holders('IAPF22', { A: 12_000, B: 12_001, C: 9000 }));
    expect(lines.map((line) => line[0])).toEqual(accounts);
  });

  test('any contract can be given a limit, and an account an extension', async () => {
    const limits = [
      limit({ contract: 'DI1', position_contracts: 100 }),
      limit({ ticker: 'DI1F23', position_contracts: 50 }),
      limit({ contract: 'DI1', member: 'M', account: 'B', position_contracts: 150 }),
    ];
    const held = [holders('DI1F23', { A: 51, B: 150 }), holders('DI1F25', { A: 100, B: 151 })];
    expect(await over(limits, held, holders('DDIF23', { A: 1_000_000 }))).toEqual([
      'A the position of 51 is beyond the limit of 50',
      'B the position of 151 is beyond the limit of 150',
    ]);
  });
});

describe('options that lapse', () => {
  const [CALL, PUT, EXPIRY] = ['D12V21C000800', 'D12V21P000800', '2021-10-01'];
  // The strike's PU is 96254.44, so the call is in the money.
  const market = prices('DI1J22', { [EXPIRY]: '95940.25', '2021-10-04': '95975.60' });
  const held = [
    opening('2021-09-30', CALL, 5),
    opening('2021-09-30', PUT, 5),
    opening('2021-09-30', CALL, -5, { account: 'B' }),
  ];
  const FIELDS = ['account', 'ticker', 'kind', 'message'];

  test('raise an alert if in the money, for what was left', async () => {
    const desk = await closedOn(EXPIRY, market, held, exercise(EXPIRY, CALL, 2));
    expect(await linesOf(desk, {}, FIELDS)).toEqual([
      `A ${CALL} lapsed_in_the_money 3 held lapsed unexercised, though in the money`,
      `B ${CALL} lapsed_in_the_money 5 written lapsed unassigned, though in the money`,
    ]);
  });

  test('stop raising it once a late exercise is booked', async () => {
    const desk = await closedOn(EXPIRY, market, DI1.facts, held);
    await desk.record(exercise(EXPIRY, CALL, 5));
    await desk.close('2021-10-04');
    expect(await linesOf(desk, { date: EXPIRY }, ['account'])).toEqual(['B']);
  });

  test("are not taken to be worthless when the future's price is unknown", async () => {
    expect(await linesOf(await closedOn(EXPIRY, held[1]))).toEqual([
      'lapsed_unpriced 5 held lapsed unexercised, perhaps in the money: the book lacks the settlement price of DI1J22',
    ]);
  });
});

describe('settlement prices', () => {
  test('one that disagrees with its own rate raises an alert', async () => {
    const at = (price) => settled('2025-02-03', 'DI1F29', { price, rate: '14.526' });
    expect(await alertsOn(at('59073.95'))).toEqual([]);
    expect(await alertsOn(at('59073.96'))).toEqual([
      'price_rate_mismatch the settlement price is 59073.96, but its rate of 14.526 gives 59073.95',
    ]);
  });

  // 364 days from expiry the allowance is 0.5% + 1.5% x 364/365 = 1.9959%, and 7% more in dollars. It stops at 15%.
  test.each([
    ['DI1V22', '90000', '91796.30', '91796.31'],
    ['DI1V22', '90000', '88203.70', '88203.69'],
    ['DDIV22', '100000', '108995.89', '108995.90'],
    ['DI1F40', '20000', '23000.00', '23000.01'],
  ])('one that jumps raises an alert: %s from %s, not at %s but at %s', async (ticker, previous, within, beyond) => {
    const at = (price) => prices(ticker, { '2021-10-01': previous, '2021-10-04': price });
    expect(await alertsOn(at(within))).toEqual([]);
    expect(await alertsOn(at(beyond))).toEqual([expect.stringMatching(/^price_jump /)]);
  });

  test('one on the expiry that is not the final price raises an alert', async () => {
    expect(await alertsOn(IAP.facts, prices('IAPV21', { [IAP.expiry]: '5944.21' }))).toEqual([]);
    expect(await alertsOn(IAP.facts, prices('IAPV21', { [IAP.expiry]: '5944.12' }))).toEqual([
      'final_price_mismatch the settlement price is 5944.120, but the book ends the series at 5944.210',
    ]);
  });

  test('two digits swapped near expiry are a jump', async () => {
    expect(await alertsOn(prices('DI1X21', { [EVE]: '99310.00', [DAY]: '93930.00' }))).toEqual([
      'price_jump the settlement price moved by -5.42%, from 99310.00 to 93930.00: more than 0.66% is implausible for this series',
    ]);
  });
});

describe('the days and rows shown', () => {
  const offTick = (date, more?) => buy(date, 'DI1V21', 1, '6.3004', more);
  const facts = [DI1.facts, offTick(DI1.first), offTick(DI1.second), offTick(DI1.third, { member: 'N' })];

  test('are the last close and the days after it, unless others are asked for', async () => {
    const desk = await closedOn(DI1.second, facts);
    const days = (query) => linesOf(desk, query, ['date']);
    expect(await days({})).toEqual([DI1.second, DI1.third]);
    expect(await days({ date: DI1.first })).toEqual([DI1.first]);
    expect(await days({ from: DI1.first })).toEqual([DI1.first, DI1.second, DI1.third]);
    expect(await days({ to: DI1.second })).toEqual([DI1.first, DI1.second]);
  });

  test("of one member hold nothing of another's or of the market", async () => {
    const desk = await deskWith(facts, prices('DI1F23', { [EVE]: '90000', [DAY]: '80000' }));
    expect(await linesOf(desk, { member: 'N' }, ['member', 'kind'])).toEqual(['N off_tick']);
    expect(await linesOf(desk, { ticker: 'DI1F23' }, ['member', 'kind'])).toEqual(['price_jump']);
  });

  test('leave out a trade once it is cancelled', async () => {
    const trade = offTick(DI1.first);
    const desk = await closedOn(DI1.first, DI1.facts, trade);
    await desk.record(withdrawn(trade));
    expect(await linesOf(desk)).toEqual([]);
  });
});
