import { addDays, Calendar } from '@ajuste/calendar';
import { describe, expect, test } from 'vitest';
import { all } from '../support/book';
import { buy, closedOn, deskWith, opening, prices, rates, sell } from './desk';
import { DAP, DAP_2005, DDI, DI1, DIL, IAP, IAP_2005 } from './last-days';

// Each account goes long 10 in price, gives 4 back the next day, and holds 6 to the end. See last-days.ts for the
// market and for where the figures come from. A line is: date, ticker, kind, quantity, price, reference price, amount.

const life = ({ ticker, first, second, after, facts }, [open, reduce], [opened, reduced]) =>
  closedOn(after, facts, open(first, ticker, 10, opened), reduce(second, ticker, 4, reduced));

function sessionsFrom(first, last) {
  const days = [];
  for (let day = first; day <= last; day = addDays(day, 1)) days.push(day);
  return days.filter((day) => new Calendar().isSession(day));
}

test('DI1 from its first trade to its liquidation', async () => {
  const desk = await life(DI1, [sell, buy], ['6.300', '6.450']);
  expect(await desk.ledger()).toEqual([
    '2021-09-28 DI1V21 trade_adjustment 10 99926.50 99927.29 -7.90',
    '2021-09-29 DI1V21 carry_adjustment 10 99950.10 99950.16 -0.60',
    '2021-09-29 DI1V21 trade_adjustment -4 99950.10 99950.40 1.20',
    '2021-09-30 DI1V21 carry_adjustment 6 99974.80 99974.71 0.54',
    '2021-10-01 DI1V21 carry_adjustment 6 100000.00 100000.34 -2.04',
    '2021-10-01 DI1V21 liquidation -6 100000.00 0.00',
  ]);
  expect(await desk.positions()).toEqual([]);
  expect((await all(desk.book.statement({ from: DI1.first }))).map((row) => [row.pay_date, row.amount])).toEqual([
    ['2021-09-29', '-7.90'],
    ['2021-09-30', '0.60'],
    ['2021-10-01', '0.54'],
    ['2021-10-04', '-2.04'],
  ]);
});

// The point is 0.5 x the PTAX of the day before: 2.674, 2.71055, 2.70865 and 2.7197.
test('DDI from its first trade to its liquidation', async () => {
  const desk = await life(DDI, [sell, buy], ['-140.000', '30.500']);
  expect(await desk.ledger()).toEqual([
    '2021-09-28 DDIV21 trade_adjustment 10 101250.30 101180.44 1868.00',
    '2021-09-29 DDIV21 carry_adjustment 10 99810.45 99908.66 -2662.00',
    '2021-09-29 DDIV21 trade_adjustment -4 99810.45 99830.84 221.04',
    '2021-09-30 DDIV21 carry_adjustment 6 100395.20 99905.05 7965.84',
    '2021-10-01 DDIV21 carry_adjustment 6 100000.00 100012.84 -209.52',
    '2021-10-01 DDIV21 liquidation -6 100000.00 0.00',
  ]);
  expect(await desk.positions()).toEqual([]);
});

// The projection changes on the second day, and the base IPCA on the last.
test('DAP from its first trade to its liquidation', async () => {
  const desk = await life(DAP, [sell, buy], ['-7.000', '-7.500']);
  expect(await desk.ledger()).toEqual([
    '2021-10-11 DAPV21 trade_adjustment 10 100085.10 100086.43 -19.70',
    '2021-10-13 DAPV21 carry_adjustment 10 100061.75 100002.92 872.80',
    '2021-10-13 DAPV21 trade_adjustment -4 100061.75 100061.89 0.80',
    '2021-10-14 DAPV21 carry_adjustment 6 100027.40 100031.46 -36.18',
    '2021-10-15 DAPV21 carry_adjustment 6 100000.00 99998.08 17.10',
    '2021-10-15 DAPV21 liquidation -6 100000.00 0.00',
  ]);
  expect(await desk.positions()).toEqual([]);
});

// Not inverted and not corrected: 25 reais a point, cut to cents for one contract.
test('IAP from its first trade to its liquidation at the IPCA', async () => {
  const desk = await life(IAP, [buy, sell], ['5940.250', '5943.500']);
  expect(await desk.ledger()).toEqual([
    '2021-10-11 IAPV21 trade_adjustment 10 5941.500 5940.250 312.50',
    '2021-10-13 IAPV21 carry_adjustment 10 5943.125 5941.500 406.20',
    '2021-10-13 IAPV21 trade_adjustment -4 5943.125 5943.500 37.48',
    '2021-10-14 IAPV21 carry_adjustment 6 5942.750 5943.125 -56.22',
    '2021-10-15 IAPV21 carry_adjustment 6 5944.210 5942.750 219.00',
    '2021-10-15 IAPV21 liquidation -6 5944.210 0.00',
  ]);
  expect(await desk.positions()).toEqual([]);
});

// Both trades count the 125 business days from 2021-10-01 to 2022-04-01.
test('DI Longo from its first trade to its delivery into DI1', async () => {
  const desk = await life(DIL, [sell, buy], ['8.75', '8.70']);
  expect(await desk.ledger()).toEqual([
    '2021-09-28 DILV21 trade_adjustment 10 95990.00 95924.58 654.20',
    '2021-09-29 DILV21 carry_adjustment 10 96012.35 95990.00 223.50',
    '2021-09-29 DILV21 trade_adjustment -4 96012.35 95946.47 -263.52',
    '2021-09-30 DILV21 carry_adjustment 6 95968.10 96012.35 -265.50',
    '2021-10-01 DI1J22 trade_adjustment 6 95940.25 95940.25 0.00',
    '2021-10-01 DILV21 carry_adjustment 6 95940.25 95968.10 -167.10',
    '2021-10-01 DILV21 delivery -6 0.00',
    '2021-10-04 DI1J22 carry_adjustment 6 95975.60 95965.65 59.70',
  ]);
  expect(await desk.positions()).toEqual(['A DI1J22 6']);
});

describe('DI Longo whose DI1 has no settlement price', () => {
  test.each([
    ['the last DI Longo price', '95968.10', '0.00'],
    ['an arbitrated price', '95900.00', '-681.00'],
  ])('waits for the operator, and is delivered at %s', async (reason, price, amount) => {
    const market = DIL.facts.filter(({ ticker }) => ticker !== 'DI1J22');
    const desk = await deskWith(market, opening(DIL.third, 'DILV21', 10));
    expect((await desk.tryClose(DIL.expiry)).missing).toMatchObject([
      { ticker: 'DI1J22', date: DIL.expiry, advice: expect.stringMatching(/last price of DILV21 or an arbitrated/) },
    ]);

    await desk.record({ type: 'PriceSettled', date: DIL.expiry, ticker: 'DI1J22', price, reason });
    await desk.close(DIL.expiry);
    expect(await desk.ledger()).toEqual([
      `2021-10-01 DI1J22 trade_adjustment 10 ${price} ${price} 0.00`,
      `2021-10-01 DILV21 carry_adjustment 10 ${price} 95968.10 ${amount}`,
      '2021-10-01 DILV21 delivery -10 0.00',
    ]);
  });
});

describe('on the 2005 terms', () => {
  const flat = (days, value) => Object.fromEntries(days.map((day) => [day, value]));
  const waiting = (from) => sessionsFrom(from, '2006-08-08');

  // 50 reais a point: (2578.000 - 2577.125) x 50 x 10, then nothing until the price moves.
  test('IAP is adjusted for a month after its last trading day', async () => {
    const desk = await closedOn(
      IAP_2005.expiry,
      IAP_2005.facts,
      prices('IAPQ06', flat([...waiting('2006-07-14'), '2006-08-09'], '2578.000')),
      buy('2006-07-14', 'IAPQ06', 10, '2577.125'),
    );
    const ledger = await desk.ledger();
    expect(ledger).toHaveLength(24);
    expect(ledger.filter((line) => !line.endsWith('2578.000 2578.000 0.00'))).toEqual([
      '2006-07-14 IAPQ06 trade_adjustment 10 2578.000 2577.125 437.50',
      '2006-08-10 IAPQ06 carry_adjustment 10 2578.500 2578.000 250.00',
      '2006-08-11 IAPQ06 carry_adjustment 10 2579.100 2578.500 300.00',
      '2006-08-14 IAPQ06 carry_adjustment 10 2579.250 2579.100 75.00',
      '2006-08-15 IAPQ06 carry_adjustment 10 2579.280 2579.250 15.00',
      '2006-08-15 IAPQ06 liquidation -10 2579.280 0.00',
    ]);
  });

  test('DAP goes from a trade on the last session of July to its liquidation', async () => {
    const days = [...waiting('2006-07-31'), '2006-08-09'];
    const desk = await closedOn(
      DAP_2005.expiry,
      DAP_2005.facts,
      rates('DI', flat(days, '14.50')),
      prices('IAPQ06', flat(waiting('2006-07-27'), '2578.000')),
      prices('DAPQ06', Object.fromEntries(days.map((day, index) => [day, 99470 + 45 * index]))),
      sell('2006-07-31', 'DAPQ06', 10, '13.000'),
    );
    expect(await desk.ledger()).toEqual([
      '2006-07-31 DAPQ06 trade_adjustment 10 99470.00 99467.93 26.60',
      '2006-08-01 DAPQ06 carry_adjustment 10 99515.00 99517.12 -27.30',
      '2006-08-02 DAPQ06 carry_adjustment 10 99560.00 99562.14 -27.50',
      '2006-08-03 DAPQ06 carry_adjustment 10 99605.00 99607.12 -27.30',
      '2006-08-04 DAPQ06 carry_adjustment 10 99650.00 99652.18 -28.00',
      '2006-08-07 DAPQ06 carry_adjustment 10 99695.00 99697.20 -28.30',
      '2006-08-08 DAPQ06 carry_adjustment 10 99740.00 99742.23 -28.70',
      '2006-08-09 DAPQ06 carry_adjustment 10 99785.00 99787.25 -28.90',
      '2006-08-10 DAPQ06 carry_adjustment 10 99872.40 99832.27 517.10',
      '2006-08-11 DAPQ06 carry_adjustment 10 99915.85 99902.97 166.00',
      '2006-08-14 DAPQ06 carry_adjustment 10 99958.10 99942.04 207.00',
      '2006-08-15 DAPQ06 carry_adjustment 10 100000.00 99999.66 4.30',
      '2006-08-15 DAPQ06 liquidation -10 100000.00 0.00',
    ]);
  });

  // One point on each day: 50 reais, then 25.
  test('one book holds both editions, and the date picks the terms', async () => {
    const desk = await closedOn(
      '2015-09-04',
      opening('2015-09-02', 'IAPQ16', 1),
      prices('IAPQ16', { '2015-09-02': '4600', '2015-09-03': '4601', '2015-09-04': '4602' }),
    );
    expect(await desk.ledger({}, ['date', 'amount'])).toEqual(['2015-09-03 50.00', '2015-09-04 25.00']);
  });
});

describe('day trades', () => {
  const marked = async (...trades) =>
    (await closedOn(DI1.first, DI1.facts, trades)).ledger({}, ['account', 'quantity', 'day_trade_quantity', 'amount']);
  const at = (side, quantity, more?) => side(DI1.first, 'DI1V21', quantity, '6.300', more);

  test('the lesser side is matched in order of time, and the cash is that of any trade', async () => {
    const fills = [at(sell, 5, { time: '15:00' }), at(buy, 7, { time: '11:00' }), at(sell, 4, { time: '9:30' })];
    expect(await marked(fills)).toEqual(['A 4 4 -3.16', 'A -7 7 5.53', 'A 5 3 -3.95']);
  });

  test('another broker or another account makes no day trade', async () => {
    const fills = [
      at(sell, 5, { broker: 'X' }),
      at(buy, 5, { broker: 'Y' }),
      at(buy, 5, { account: 'B', broker: 'X' }),
    ];
    expect(await marked(fills)).toEqual(['A 5 0 -3.95', 'A -5 0 3.95', 'B -5 0 3.95']);
  });
});
