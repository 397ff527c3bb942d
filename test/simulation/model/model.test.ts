import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { describeWithShared, sharedRows } from '../../support/shared';
import { calendarOf, daysIn } from './calendar';
import { proRata } from './exercises';
import { readHistory } from './history';
import { recompute } from './ledger';
import { marketOf } from './market';
import { termsOf } from './terms';

const holder = { member: 'M', account: '1' };
const rate = (index, date, value) => ({ type: 'RatePublished', index, date, value });
const price = (ticker, date, price) => ({ type: 'PriceSettled', ticker, date, price });
const opened = (ticker, date) => ({ type: 'PositionOpened', ...holder, ticker, date, quantity: 1 });
const terms = termsOf(readHistory([]));

const linesOf = (history, last) =>
  recompute(history, last).lines.map(
    (line) => `${line.ticker} ${line.kind} ${line.quantity} ${line.amount.toFixed(2)}`,
  );

/** One contract held from one session's price to the next one's. */
const held = (ticker, [from, first], [to, second], ...rates) =>
  linesOf([opened(ticker, from), price(ticker, from, first), price(ticker, to, second), ...rates], to);

describe('the model gives the worked figures', () => {
  test('a purchase of DI1', () => {
    const date = '2025-02-03';
    const trade = {
      type: 'TradeExecuted',
      ...holder,
      date,
      ticker: 'DI1F29',
      side: 'buy',
      quantity: 10,
      price: '14.8',
    };
    expect(linesOf([trade, price('DI1F29', date, '59073.95')], date)).toEqual(['DI1F29 trade_adjustment -10 -5453.20']);
  });

  test('PUs, by the calendar known on the day', () => {
    expect(terms.pu('DI1F25', '2023-12-22', '10.047').toFixed(2)).toBe('90628.93');
    expect(terms.pu('DILJ05', '2005-03-01', '18.5').toFixed(2)).toBe('91739.37');
  });

  test('DI1 over Christmas Eve', () => {
    const rates = [rate('DI', '2025-12-23', '14.9'), rate('DI', '2025-12-24', '14.9')];
    expect(held('DI1F27', ['2025-12-23', '87710.26'], ['2025-12-26', '87865.60'], ...rates)).toEqual([
      'DI1F27 carry_adjustment 1 58.60',
    ]);
  });

  test('DDI over 9 July', () => {
    const rates = [
      rate('DI', '2021-07-08', '4.15'),
      rate('DI', '2021-07-09', '4.15'),
      rate('PTAX', '2021-07-07', '5.2328'),
      rate('PTAX', '2021-07-08', '5.2587'),
      rate('PTAX', '2021-07-09', '5.2393'),
    ];
    expect(held('DDIF23', ['2021-07-08', '99097.19'], ['2021-07-12', '97537.84'], ...rates)).toEqual([
      'DDIF23 carry_adjustment 1 -3846.53',
    ]);
  });

  test('DAP on the day of a new projection', () => {
    const rates = [
      rate('DI', '2021-10-26', '6.15'),
      rate('IPCA', '2021-09', '5944.21'),
      rate('IPCA_PROJECTION', '2021-10-15', '0.70'),
      rate('IPCA_PROJECTION', '2021-10-27', '1.03'),
    ];
    expect(held('DAPK25', ['2021-10-26', '83422.48'], ['2021-10-27', '83551.53'], ...rates)).toEqual([
      'DAPK25 carry_adjustment 1 368.70',
    ]);
  });

  test('DAP on its 2005 terms, with made-up prices', () => {
    const rates = [
      rate('DI', '2005-03-22', '19.19'),
      rate('IPCA', '2005-02', '2427.07'),
      price('IAPJ05', '2005-03-21', '2440'),
      price('IAPJ05', '2005-03-22', '2440.5'),
    ];
    expect(held('DAPQ06', ['2005-03-22', '85000'], ['2005-03-23', '85100'], ...rates)).toEqual([
      'DAPQ06 carry_adjustment 1 79.31',
    ]);
  });

  test("IAP's dates, and a final price that a revision moves only until the expiry is closed", () => {
    expect([terms.lastTradingDay('IAPQ06', '2006-07-03'), terms.expiry('IAPQ06')]).toEqual([
      '2006-07-14',
      '2006-08-15',
    ]);
    const book = [
      opened('IAPQ06', '2006-08-14'),
      price('IAPQ06', '2006-08-14', '2579'),
      rate('IPCA', '2006-07', '2579.28'),
    ];
    const [revision, close] = [rate('IPCA', '2006-07', '2580'), { closed: '2006-08-15' }];
    const liquidation = 'IAPQ06 liquidation -1 0.00';
    expect(linesOf([...book, close, revision], '2006-08-16')).toEqual(['IAPQ06 carry_adjustment 1 14.00', liquidation]);
    expect(linesOf([...book, revision, close], '2006-08-16')).toEqual(['IAPQ06 carry_adjustment 1 50.00', liquidation]);
  });

  test('the exercise of a call', () => {
    const [ticker, date] = ['D12F21C000200', '2021-01-04'];
    const notice = { type: 'OptionExercised', ...holder, ticker, date, quantity: 1 };
    expect(linesOf([opened(ticker, '2020-12-30'), notice, price('DI1N21', date, '98993.11')], date)).toEqual([
      'D12F21C000200 exercise -1 0.00',
      'DI1N21 trade_adjustment -1 44.99',
    ]);
  });
});

test('pro rata goes by largest remainder, then by order', () => {
  expect(proRata(5, [1, 0, 3, 3])).toEqual([1, 0, 2, 2]);
  expect(proRata(1, [0, 2, 2])).toEqual([0, 1, 0]);
});

test('the model shares no code with the product', () => {
  const sources = readdirSync(import.meta.dirname).filter((file) => !file.endsWith('.test.ts'));
  const imports = sources.flatMap(
    (file) => readFileSync(`${import.meta.dirname}/${file}`, 'utf8').match(/from '.+'/g) ?? [],
  );
  expect(imports.filter((from) => !/^from '\.\/\w+'$/.test(from))).toEqual(["from 'decimal.js'"]);
});

describeWithShared('the model against published figures', () => {
  test('holidays and closures', () => {
    const { isBusinessDay, isSession } = calendarOf();
    const holidays = new Set(sharedRows('data/holidays.csv').map(({ date }) => date));
    const isWorked = (day) => new Date(day).getUTCDay() % 6 !== 0 && !holidays.has(day);
    expect(daysIn('2001-01-01', '2100-01-01', (day) => isBusinessDay(day) !== isWorked(day))).toEqual([]);
    expect(daysIn('2006-06-01', '2026-08-21', (day) => isBusinessDay(day) && !isSession(day))).toEqual(
      sharedRows('data/closures.csv').map(({ date }) => date),
    );
  });

  test("B3's corrected previous prices, from June to August 2021", () => {
    const rows = sharedRows('data/settlements.csv').filter(({ date }) => date >= '2021-05-31' && date < '2021-09');
    const facts = readHistory([
      ...sharedRows('data/rates.csv').map((row) => rate(row.index, row.date, row.value)),
      ...rows.map((row) => price(row.ticker, row.date, row.price)),
    ]);
    const market = marketOf(facts, termsOf(facts));
    const checked = rows.filter(({ date, ticker }) => date >= '2021-06' && /^(DI1F25|DDIF23|DAPK25)$/.test(ticker));
    expect(checked).toHaveLength(3 * 64);
    expect(checked.map(({ ticker, date }) => market.correctedPrevious(ticker, date).toFixed(2))).toEqual(
      checked.map((row) => row.previous_price),
    );
  });
});
