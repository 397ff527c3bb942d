import { describe, expect, test } from 'vitest';
import { all } from '../support/book';
import { buy, classified, closedOn, deskWith, exercise, opening, prices, rates, sell } from './desk';
import { DAP, DI1, DIL, IAP, IAP_2005 } from './last-days';

// Each comment gives the fee for one contract, worked out from the specification with Python's decimal module.
// Buying 10 and selling 4 makes 6 normal contracts and 4 day trades on the first fill, and 4 day trades on the second.

const schedule = (contract, table = 'specification', more = {}) => ({
  type: 'FeeScheduleSet',
  contract,
  from: '2005-01-03',
  schedule: table,
  ...more,
});
const feesOf = (desk, query = {}) => desk.ledger({ kind: 'fee', ...query }, ['fee', 'amount']);
const tenAndFour = (day, ticker, price) => [buy(day, ticker, 10, price), sell(day, ticker, 4, price)];

test('no fee is charged until a schedule says so, nor once it says none', async () => {
  const trades = [IAP.first, IAP.second, IAP.third].map((day) => buy(day, 'IAPV21', 10, '5943'));
  const schedules = [
    schedule('IAP', 'specification', { from: IAP.second }),
    schedule('IAP', 'none', { from: IAP.third }),
  ];
  const desk = await closedOn(IAP.expiry, IAP.facts, trades, schedules);
  expect(new Set(await desk.ledger({ kind: 'fee' }, ['date']))).toEqual(new Set([IAP.second]));
});

// Base abs(5941.500 - 5876.05) x 25 = 1636.25; exchange 0.001% x 5876.05 x 25 = 1.4690125; holding 0.02115378.
describe("IAP's specification", () => {
  const ten = buy(IAP.second, 'IAPV21', 10, '5943');

  // On the last trading day the base is abs(5943.125 - 5876.05) x 25 = 1676.875.
  test('charges each fill, each day held and the expiry', async () => {
    const desk = await closedOn(IAP.expiry, IAP.facts, schedule('IAP'), tenAndFour(IAP.second, 'IAPV21', '5943'));
    expect(await desk.ledger({ kind: 'fee' }, ['date', 'fee', 'amount', 'counterparty'])).toEqual([
      '2021-10-13 basic -392.70 broker',
      '2021-10-13 exchange -10.87 clearing_house',
      '2021-10-13 registration -1.47 clearing_house',
      '2021-10-13 basic -98.18 broker',
      '2021-10-13 exchange -2.06 clearing_house',
      '2021-10-13 registration -0.59 clearing_house',
      '2021-10-13 holding -0.13 clearing_house',
      '2021-10-14 holding -0.13 clearing_house',
      '2021-10-15 basic -301.84 broker',
    ]);
    // The adjustments are 31.20 and -12.48.
    expect(await all(desk.book.statement({ date: IAP.second }))).toMatchObject([
      { pay_date: IAP.third, counterparty: 'broker', amount: '-490.88' },
      { pay_date: IAP.third, counterparty: 'clearing_house', amount: '3.60' },
    ]);
  });

  test.each([
    [[], '-490.88', '-14.69', '-1.47', '-0.21'],
    [['hedger'], '-490.88', '-14.69', '-1.47', '-0.21'],
    [['institutional'], '-490.88', '-11.02', '-1.10', '-0.16'],
    [['full_member'], '-368.16', '-11.02', '-1.10', '-0.16'],
    [['full_member', 'institutional'], '-368.16', '-11.02', '-1.10', '-0.16'],
  ])('gives each class its discount: %s', async (classes, ...amounts) => {
    const desk = await closedOn(IAP.second, IAP.facts, schedule('IAP'), classified(IAP.second, classes), ten);
    expect(await desk.ledger({ kind: 'fee' }, ['amount'])).toEqual(amounts);
  });

  // Once September's IPCA is out the base is abs(5941.500 - 5944.21) x 25 = 67.75, and the fee 2.0325.
  test.each([
    [undefined, 'basic -20.33'],
    ['2', 'basic -20.33'],
    ['5', 'basic -50.00'],
  ])('takes the latest IPCA by its date of publication, and a minimum of %s', async (minimum_basic_fee, fee) => {
    const market = IAP.facts.map((fact) => (fact.date === '2021-09' ? { ...fact, published: '2021-10-08' } : fact));
    const desk = await closedOn(IAP.second, market, schedule('IAP', 'specification', { minimum_basic_fee }), ten);
    expect((await feesOf(desk)).slice(0, 2)).toEqual([fee, 'exchange -14.69']);
  });

  test('asks for the previous price that its basic fee needs', async () => {
    const desk = await deskWith(IAP.facts, schedule('IAP'), buy(IAP.first, 'IAPV21', 1, '5943'));
    expect((await desk.tryClose(IAP.first)).missing).toMatchObject([{ ticker: 'IAPV21', date: '2021-10-08' }]);
  });

  // The last trading day was 2006-07-14, with a base of abs(2590 - 2579.81) x 50 = 509.50.
  test("values the expiry's fee a month earlier on the 2005 terms", async () => {
    const then = [prices('IAPQ06', { '2006-07-13': '2590' }), rates('IPCA', { '2006-05': '2579.81' })];
    const held = opening(IAP_2005.third, 'IAPQ06', 10);
    const desk = await closedOn(IAP_2005.expiry, IAP_2005.facts, then, schedule('IAP'), held);
    expect(await feesOf(desk)).toEqual(['basic -152.85']);
  });

  test('keeps that value if new terms begin while the expiry is postponed', async () => {
    const then = [prices('IAPQ06', { '2006-07-13': '2590' }), rates('IPCA', { '2006-05': '2579.81' })];
    const held = opening(IAP_2005.third, 'IAPQ06', 10);
    const notices = [
      { type: 'SettlementPostponed', ticker: 'IAPQ06', until: IAP_2005.later },
      { type: 'TermsChanged', contract: 'IAP', from: IAP_2005.after, edition: 'current' },
    ];
    const desk = await closedOn(IAP_2005.later, IAP_2005.facts, then, schedule('IAP'), held, notices);
    expect(await feesOf(desk)).toEqual(['basic -152.85']);
  });

  test('charges nothing at a close-out', async () => {
    const closeOut = { type: 'ContractClosedOut', ticker: 'IAPV21', date: IAP.second, price: '5943' };
    const desk = await closedOn(IAP.second, IAP.facts, schedule('IAP'), opening(IAP.first, 'IAPV21', 10), closeOut);
    expect(await desk.ledger({}, ['kind'])).toEqual(['carry_adjustment', 'liquidation']);
  });
});

describe("DAP's specification", () => {
  // Base (100000 - 82931.85) x 1.483625 = 25322.734; exchange at the cap of 105 days 1.5302102; holding 0.02232899.
  test('charges a long maturity at the cap of 105 days', async () => {
    const market = prices('DAPK25', { [DAP.first]: '83000.00', [DAP.second]: '83010.00' });
    const trades = tenAndFour(DAP.second, 'DAPK25', '5.3');
    expect(await feesOf(await closedOn(DAP.second, DAP.facts, market, schedule('DAP'), trades))).toEqual([
      'basic -6077.46',
      'exchange -11.32',
      'registration -1.53',
      'basic -1519.36',
      'exchange -2.14',
      'registration -0.61',
      'holding -0.13',
    ]);
  });

  // Base abs(100000 - 100031.46) x 1.4852375 = 46.72557; exchange for one day 0.01457336.
  test('charges a PU above par on its last day, and the same basic fee at expiry', async () => {
    const desk = await closedOn(DAP.expiry, DAP.facts, schedule('DAP'), buy(DAP.third, 'DAPV21', 1000, '-7'));
    expect(await feesOf(desk)).toEqual([
      'basic -1401.77',
      'exchange -14.57',
      'registration -1.46',
      'holding -22.33',
      'basic -1401.77',
    ]);
  });
});

// The second DI1 to expire is DI1X21. Its corrected previous price is 99443.54, and 99469.48 on the last trading day.
test("DI Longo's specification charges on the second DI1, and 0.9% of that to the exchange", async () => {
  const second = prices('DI1X21', { [DIL.first]: '99420.00', [DIL.second]: '99445.00' });
  const desk = await closedOn(DIL.expiry, DIL.facts, second, schedule('DIL'), tenAndFour(DIL.second, 'DILV21', '8.7'));
  expect(await feesOf(desk)).toEqual([
    'basic -133.55',
    'exchange -1.20',
    'basic -33.39',
    'exchange -0.30',
    'basic -95.49',
  ]);
});

describe('the launch discount', () => {
  const ipca = rates('IPCA', {
    '2005-01': '2412.83',
    '2005-02': '2427.07',
    '2005-03': '2441.87',
    '2005-04': '2463.11',
  });
  const flat = (ticker, price, ...days) => prices(ticker, Object.fromEntries(days.map((day) => [day, price])));

  // Base (2600 - 2427.07) x 50 = 8646.50; exchange 1.206415, of which 70%, and 17.5% on a day trade.
  test('takes 30% off the exchange fee, 50% on a day trade, and drops registration and holding', async () => {
    const market = flat('IAPQ06', '2600', '2005-03-22', '2005-03-23');
    const desk = await closedOn(
      '2005-03-23',
      ipca,
      market,
      schedule('IAP'),
      tenAndFour('2005-03-23', 'IAPQ06', '2600'),
    );
    expect(await feesOf(desk)).toEqual(['basic -2075.16', 'exchange -5.91', 'basic -518.79', 'exchange -0.84']);
  });

  // Base (100000 - 85034.72) x 0.0005 x 2430.116 = 18183.683; exchange 1.256674, of which 70%.
  test('applies to DAP too', async () => {
    const desk = await closedOn(
      '2005-03-23',
      ipca,
      prices('DAPQ06', { '2005-03-22': '85000.00', '2005-03-23': '85100.00' }),
      prices('IAPJ05', { '2005-03-21': '2440.000', '2005-03-22': '2440.500' }),
      rates('DI', { '2005-03-22': '19.19' }),
      schedule('DAP'),
      buy('2005-03-23', 'DAPQ06', 10, '12'),
    );
    expect(await feesOf(desk)).toEqual(['basic -5455.10', 'exchange -8.80']);
  });

  // Base (2600 - 2463.11) x 50 = 6844.50; exchange 1.220935; holding 0.008790732.
  test('ends after three months', async () => {
    const market = flat('IAPQ06', '2600', '2005-05-16', '2005-05-17', '2005-05-18');
    const trades = ['2005-05-17', '2005-05-18'].map((day) => buy(day, 'IAPQ06', 10, '2600'));
    const desk = await closedOn('2005-05-18', ipca, market, schedule('IAP'), trades);
    expect(await feesOf(desk, { date: '2005-05-17' })).toEqual(['basic -2053.35', 'exchange -8.55']);
    expect(await feesOf(desk, { date: '2005-05-18' })).toEqual([
      'basic -2053.35',
      'exchange -12.21',
      'registration -1.22',
      'holding -0.18',
    ]);
  });
});

describe("a user's table", () => {
  const tiers = schedule('DI1', [
    { fee: 'exchange', per_contract: '0.105' },
    { fee: 'exchange', from_days: 3, per_contract: '0.50' },
    { fee: 'exchange', from_days: 3, from_volume: 100, per_contract: '0.30' },
  ]);

  // DI1V21 has 3 business days left on the first day and 2 on the second. 3 x 0.105 is rounded once, to 0.32.
  test("goes by days to expiry, then by the account's volume in the contract", async () => {
    const desk = await closedOn(
      DI1.second,
      DI1.facts,
      tiers,
      buy(DI1.first, 'DI1V21', 99, '6.3'),
      [60, 40].map((quantity) => buy(DI1.first, 'DI1V21', quantity, '6.3', { account: 'B' })),
      buy(DI1.second, 'DI1V21', 3, '6.3'),
    );
    expect(await desk.ledger({ kind: 'fee' }, ['account', 'amount'])).toEqual([
      'A -49.50',
      'B -18.00',
      'B -12.00',
      'A -0.32',
    ]);
  });

  test('can charge options, and a future born of one pays no trading fee', async () => {
    const call = 'D12V21C000800';
    const desk = await closedOn(
      DIL.expiry,
      DIL.facts,
      tiers,
      schedule('D12', [{ fee: 'registration', per_contract: '0.07' }]),
      buy(DIL.third, call, 10, '300'),
      exercise(DIL.expiry, call, 10),
    );
    expect(await feesOf(desk)).toEqual(['registration -0.70']);
  });

  test('is the only way to charge a contract whose specification sets no fees', async () => {
    const desk = await deskWith(DI1.facts);
    expect(await desk.offer(schedule('DI1'))).toMatchObject([{ result: 'invalid', problems: [{ field: 'schedule' }] }]);
  });
});
