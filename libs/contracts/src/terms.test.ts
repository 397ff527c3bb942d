import { Calendar } from '@ajuste/calendar';
import { describe, expect, test } from 'vitest';
import { listingOn, termsOn } from './terms';
import { findContract, seriesOf } from './tickers';

const listing = (ticker, day, changes) => listingOn(seriesOf(ticker), day, new Calendar(), changes);
const point = (code, day, changes) => termsOn(findContract(code), day, changes).pointValue;

test.each([
  ['DI1F22', '2021-06-01', '2022-01-03', '2021-12-30'],
  ['DDIF24', '2021-06-01', '2024-01-02', '2023-12-28'],
  ['DILJ05', '2005-01-03', '2005-04-01', '2005-03-31'],
  ['D12F21C000200', '2020-06-01', '2021-01-04', '2020-12-30'],
  ['DAPQ21', '2021-06-01', '2021-08-16', '2021-08-13'],
  ['IAPX21', '2021-06-01', '2021-11-16', '2021-11-12'],
  // The 2005 terms: the last session of the month before, and the 15th of the month before, rolled back.
  ['DAPQ06', '2005-03-23', '2006-08-15', '2006-07-31'],
  ['IAPQ06', '2005-03-23', '2006-08-15', '2006-07-14'],
])('expiry and last trading day: %s on %s', (ticker, day, expiry, lastTradingDay) => {
  expect(listing(ticker, day)).toMatchObject({ expiry, lastTradingDay });
});

test.each([
  ['DI1Z21', '2021-09-22', '0.001'],
  ['DI1F22', '2021-09-22', '0.005'],
  ['DI1U26', '2021-09-22', '0.005'],
  ['DI1V26', '2021-09-22', '0.01'],
  ['DI1F10', '2005-03-23', '0.001'],
  ['DDIF23', '2021-09-22', '0.001'],
  ['DAPQ06', '2005-03-23', '0.001'],
  ['DAPK25', '2021-09-22', '0.005'],
  ['IAPQ06', '2005-03-23', '0.001'],
  ['DILJ05', '2005-03-23', '0.01'],
  ['D12F22C000800', '2021-09-22', '0.01'],
])('the tick of %s on %s is %s', (ticker, day, tick) => expect(listing(ticker, day).tick).toBe(tick));

test.each([
  ['DI1', '2005-01-10', '05', 'GHJKNV'],
  ['DI1', '2021-01-11', '22', 'FGHJKMNQUVXZ'],
  ['DDI', '2021-01-11', '22', 'FGHJKMNQUVXZ'],
  ['DAP', '2005-03-23', '06', 'GKQX'],
  ['DAP', '2021-01-11', '22', 'FGHJKMNQUVXZ'],
  ['IAP', '2005-03-23', '06', 'FGHJKMNQUVXZ'],
  ['DIL', '2005-01-10', '06', 'FJNV'],
  // The twelfth open maturity is January 2008.
  ['DIL', '2005-01-10', '08', 'F'],
])('listed months: %s on %s, for the year %s, has %s', (code, day, year, letters) => {
  const open = [...'FGHJKMNQUVXZ'].filter((letter) => {
    const { listed, expiry } = listing(code + letter + year, day);
    return listed && expiry > day;
  });
  expect(open.join('')).toBe(letters);
});

test('options are listed for the months that start a quarter', () => {
  const open = [...'FGHJKMNQUVXZ'].filter((letter) => listing(`D11${letter}22C000800`, '2021-09-22').listed);
  expect(open.join('')).toBe('FJNV');
});

describe('dated terms', () => {
  test("the date picks DAP's and IAP's point", () => {
    expect(['2015-09-03', '2015-09-04'].map((day) => [point('DAP', day), point('IAP', day)])).toEqual([
      ['0.0005', '50'],
      ['0.00025', '25'],
    ]);
  });

  test('a change can move the start of an edition either way', () => {
    expect(point('DAP', '2015-06-01', [{ from: '2015-06-01', edition: 'current', ref: 1 }])).toBe('0.00025');
    expect(point('DAP', '2015-12-01', [{ from: '2016-01-04', edition: 'current', ref: 1 }])).toBe('0.0005');
  });

  test('changes add up, each from its own date', () => {
    const changes = [
      { from: '2021-03-01', point_value: '2', ref: 1 },
      { from: '2021-06-01', tick: '0.05', months: 'FN', ref: 2 },
    ];
    expect(['2021-02-26', '2021-03-01', '2021-06-01'].map((day) => point('DI1', day, changes))).toEqual([
      '1',
      '2',
      '2',
    ]);
    expect(listing('DI1J23', '2021-05-31', changes)).toMatchObject({ tick: '0.005', listed: true });
    expect(listing('DI1J23', '2021-06-01', changes)).toMatchObject({ tick: '0.05', listed: false });
  });

  test('a change outlasts an edition that leaves that term as it was', () => {
    expect(point('DI1', '2016-01-04', [{ from: '2015-08-03', point_value: '1.25', ref: 1 }])).toBe('1.25');
  });

  test('a new edition ends the changes to the terms that it sets anew', () => {
    const changes = [{ from: '2010-01-04', point_value: '40', ref: 1 }];
    expect([point('IAP', '2015-09-03', changes), point('IAP', '2015-09-04', changes)]).toEqual(['40', '25']);
  });
});
