import { quote } from '@ajuste/contracts';
import { expect, test } from 'vitest';
import { buy, closedOn, deskWith, exercise, opening, prices, rates } from './desk';

// One session of each contract. The prices and rates are B3's, the central bank's and IBGE's unless marked as made up.

async function stepsOf(desk) {
  const [entry] = await desk.entries();
  return (await desk.book.explain(entry.entry_id)).steps.map(({ value }) => value);
}

test('buying 10 DI1F29 at 14.800 leaves -10 in PU and costs 5453.20', async () => {
  const day = '2025-02-03';
  const desk = await closedOn(day, buy(day, 'DI1F29', 10, '14.800'), prices('DI1F29', { [day]: '59073.95' }));
  expect(await desk.ledger()).toEqual([`${day} DI1F29 trade_adjustment -10 59073.95 58528.63 -5453.20`]);
  expect(await desk.positions()).toEqual(['A DI1F29 -10']);
  expect(await desk.ledger({}, ['pay_date', 'counterparty'])).toEqual(['2025-02-04 clearing_house']);
});

test('DI1F25 on 2023-12-22 still counts 20 November 2024', async () => {
  const day = '2023-12-22';
  const settled = { type: 'PriceSettled', date: day, ticker: 'DI1F25', rate: '10.047' };
  const desk = await closedOn(day, buy(day, 'DI1F25', 1, '10.047'), settled);
  expect(await desk.ledger()).toEqual([`${day} DI1F25 trade_adjustment -1 90628.93 90628.93 0.00`]);
});

test('DI1F27 earns two days of DI over 24 December', async () => {
  const desk = await closedOn(
    '2025-12-26',
    opening('2025-12-23', 'DI1F27', 1),
    prices('DI1F27', { '2025-12-23': '87710.26', '2025-12-26': '87865.60' }),
    rates('DI', { '2025-12-23': '14.90', '2025-12-24': '14.90' }),
  );
  expect(await desk.ledger()).toEqual(['2025-12-26 DI1F27 carry_adjustment 1 87865.60 87807.00 58.60']);
  expect(await stepsOf(desk)).toContain('1.0005513');
});

test('DDIF23 follows the dollar over 9 July, and its cash is cut before the quantity multiplies it', async () => {
  const desk = await closedOn(
    '2021-07-12',
    opening('2021-07-08', 'DDIF23', 1),
    opening('2021-07-08', 'DDIF23', -1000, { account: 'B' }),
    prices('DDIF23', { '2021-07-08': '99097.19', '2021-07-12': '97537.84' }),
    rates('DI', { '2021-07-08': '4.15', '2021-07-09': '4.15' }),
    rates('PTAX', { '2021-07-07': '5.2328', '2021-07-08': '5.2587', '2021-07-09': '5.2393' }),
  );
  expect(await desk.ledger()).toEqual([
    '2021-07-12 DDIF23 carry_adjustment 1 97537.84 99006.18 -3846.53',
    '2021-07-12 DDIF23 carry_adjustment -1000 97537.84 99006.18 3846530.00',
  ]);
  expect(await stepsOf(desk)).toEqual(expect.arrayContaining(['0.9952353', '1.0038647']));
});

const DAPK25 = [
  opening('2021-10-26', 'DAPK25', 1),
  prices('DAPK25', { '2021-10-26': '83422.48', '2021-10-27': '83551.53' }),
  rates('DI', { '2021-10-26': '6.15' }),
];

test("DAPK25 takes a new projection in its factor, and the day before's in its point", async () => {
  const desk = await closedOn(
    '2021-10-27',
    DAPK25,
    rates('IPCA', { '2021-09': '5944.21' }),
    rates('IPCA_PROJECTION', { '2021-10-15': '0.70', '2021-10-27': '1.03' }),
  );
  expect(await desk.ledger()).toEqual(['2021-10-27 DAPK25 carry_adjustment 1 83551.53 83304.11 368.70']);
  expect(await stepsOf(desk)).toEqual(expect.arrayContaining(['5958.74', '5968.62', '0.9985811', '5960.82']));
});

// 247.42 points x 0.00025 x 5968.62 = 369.188...
test('a PRT that is given replaces the computed one, in the point too', async () => {
  const given = rates('PRT', { '2021-10-26': '5958.74', '2021-10-27': '5968.62' });
  const desk = await closedOn('2021-10-27', DAPK25, given);
  expect(await desk.ledger()).toEqual(['2021-10-27 DAPK25 carry_adjustment 1 83551.53 83304.11 369.18']);
});

test("last month's projection does not stand in for this month's", async () => {
  const stale = rates('IPCA_PROJECTION', { '2021-10-08': '1.16' });
  const desk = await deskWith(DAPK25, rates('IPCA', { '2021-09': '5944.21' }), stale);
  expect((await desk.tryClose('2021-10-27')).missing).toMatchObject([{ input: 'IPCA_PROJECTION', date: '2021-10-15' }]);
});

test('DAPQ06 on the 2005 terms takes its PRT from IAP, at made-up prices', async () => {
  const desk = await closedOn(
    '2005-03-23',
    opening('2005-03-22', 'DAPQ06', 1),
    prices('DAPQ06', { '2005-03-22': '85000.00', '2005-03-23': '85100.00' }),
    prices('IAPJ05', { '2005-03-21': '2440.000', '2005-03-22': '2440.500' }),
    rates('IPCA', { '2005-02': '2427.07' }),
    rates('DI', { '2005-03-22': '19.19' }),
  );
  expect(await desk.ledger()).toEqual(['2005-03-23 DAPQ06 carry_adjustment 1 85100.00 85034.72 79.31']);
  expect(await stepsOf(desk)).toEqual(expect.arrayContaining(['2429.416', '2430.116', '1.0004085']));
});

test("IAPQ06 stops trading a month early and ends at July's IPCA", async () => {
  expect(quote({ ticker: 'IAPQ06', date: '2006-07-03' })).toMatchObject({
    last_trading_day: '2006-07-14',
    expiry: '2006-08-15',
  });
  const desk = await closedOn(
    '2006-08-15',
    opening('2006-08-14', 'IAPQ06', 1),
    prices('IAPQ06', { '2006-08-14': '2579.000' }),
    rates('IPCA', { '2006-07': '2579.28' }),
  );
  expect(await desk.ledger({ kind: 'liquidation' })).toEqual(['2006-08-15 IAPQ06 liquidation -1 2579.280 0.00']);
});

test('DILJ05 at 18.50 is a forward PU of 91739.37, against a made-up price', async () => {
  const day = '2005-03-23';
  const desk = await closedOn(day, buy(day, 'DILJ05', 1, '18.50'), prices('DILJ05', { [day]: '91700.00' }));
  expect(await desk.ledger()).toEqual([`${day} DILJ05 trade_adjustment -1 91700.00 91739.37 39.37`]);
});

test('exercising D12F21C000200 opens -1 DI1N21 and gains 44.99', async () => {
  const desk = await closedOn(
    '2021-01-04',
    opening('2020-12-30', 'D12F21C000200', 1),
    exercise('2021-01-04', 'D12F21C000200', 1),
    prices('DI1N21', { '2021-01-04': '98993.11' }),
  );
  expect(await desk.ledger()).toEqual([
    '2021-01-04 D12F21C000200 exercise -1 0.00',
    '2021-01-04 DI1N21 trade_adjustment -1 98993.11 99038.10 44.99',
  ]);
  expect(await desk.positions()).toEqual(['A DI1N21 -1']);
});
