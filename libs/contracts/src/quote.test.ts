import { Calendar, Refusal } from '@ajuste/calendar';
import { expect, test } from 'vitest';
import { quote } from './quote';

// The DI1F25 row is B3's. The others were worked out with Python's decimal and ANBIMA's list of holidays.
test.each([
  ['DI1F29', '2025-02-03', '14.800', 978, '58528.63'],
  ['DI1F25', '2023-12-22', '10.047', 259, '90628.93'],
  ['DDIF23', '2021-07-12', '5.250', 539, '92712.42'],
  ['DDIU21', '2021-08-31', '-406.000', 1, '101140.64'],
  ['DAPK25', '2021-10-27', '5.200', 890, '83607.65'],
  ['DILJ05', '2005-03-23', '18.500', 128, '91739.37'],
  ['DILJ05', '2004-06-01', '18.500', 128, '91739.37'],
])('rate to PU: %s on %s at %s', (ticker, date, rate, days, pu) => {
  expect(quote({ ticker, date, rate })).toMatchObject({ ticker, date, days, rate, pu });
});

test.each([
  ['DI1F29', '2025-02-03', '59073.95', '14.526'],
  ['DDIF23', '2021-07-12', '92712.42', '5.250'],
  ['DAPK25', '2021-10-27', '83607.65', '5.200'],
  ['DILJ05', '2005-03-23', '91739.37', '18.500'],
  ['DI1U21', '2021-09-01', '100000.00', null],
])('PU to rate: %s on %s at %s', (ticker, date, pu, rate) => {
  expect(quote({ ticker, date, pu })).toMatchObject({ rate, pu });
});

test('a future in index points has dates and no rate', () => {
  expect(quote({ ticker: ' iapq06', date: '2006-08-01' })).toEqual({
    ticker: 'IAPQ06',
    date: '2006-08-01',
    expiry: '2006-08-15',
    last_trading_day: '2006-07-14',
    days: 10,
    rate: null,
    pu: null,
  });
});

test('a declared holiday shortens the count only once it is known', () => {
  const calendar = new Calendar([{ kind: 'national', date: '2026-03-10', knownFrom: '2025-02-04' }]);
  const days = (date) => quote({ ticker: 'DI1F29', date, rate: '14.8' }, calendar).days;
  expect([days('2025-02-03'), days('2025-02-04')]).toEqual([978, 976]);
});

test.each([
  [{ rate: '58528.63' }, /cannot be a rate/],
  [{ pu: '14.8' }, /cannot be a PU/],
  [{ rate: '14,8' }, /not a number with a decimal point/],
  [{ rate: '1e1' }, /not a number with a decimal point/],
  [{}, /Give a rate or a PU/],
  [{ rate: '14.8', pu: '58528.63' }, /not both/],
  [{ rate: '14.8', date: '2025-02-02' }, /not a business day/],
  [{ rate: '14.8', ticker: 'DI1F25' }, /expired on 2025-01-02/],
  [{ rate: '14.8', ticker: 'D12F27C001400' }, /is an option/],
  [{ rate: '-100', ticker: 'DDIF29' }, /no positive PU/],
])('a quote of %j is refused', (request, message) => {
  const ask = () => quote({ ticker: 'DI1F29', date: '2025-02-03', ...request });
  expect(ask).toThrow(Refusal);
  expect(ask).toThrow(message);
});
