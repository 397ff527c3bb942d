import { expect, test } from 'vitest';
import { addDays, addMonths, daysBetween, isDay, isMonth, monthsBetween } from './day';
import { dayInSaoPaulo } from './today';

test.each(['2024-02-29', '2000-02-29', '2099-12-31'])('%s is a day', (text) => {
  expect(isDay(text)).toBe(true);
});

test.each(['2023-02-29', '2021-04-31', '2021-13-01', '2021-00-10', '2021-1-5', '05/01/2021', '2021-01-05T00:00', ''])(
  '"%s" is not a day',
  (text) => expect(isDay(text)).toBe(false),
);

test('a month is YYYY-MM', () => {
  expect(['2021-01', '2021-12', '2021-13', '2021-00', '2021-1', '2021-01-01'].filter(isMonth)).toEqual([
    '2021-01',
    '2021-12',
  ]);
});

test('days are counted across leap days, years and the start of summer time', () => {
  expect(addDays('2024-02-28', 2)).toBe('2024-03-01');
  expect(addDays('2021-01-01', -1)).toBe('2020-12-31');
  // São Paulo's clocks skipped midnight on 2018-11-04.
  expect(addDays('2018-11-03', 1)).toBe('2018-11-04');
  expect(daysBetween('2020-01-01', '2021-01-01')).toBe(366);
  expect(daysBetween('2021-01-02', '2021-01-01')).toBe(-1);
});

test('months are counted across years', () => {
  expect([addMonths('2021-01', -2), addMonths('2021-07', 6), addMonths('2021-12', 0)]).toEqual([
    '2020-11',
    '2022-01',
    '2021-12',
  ]);
  expect(monthsBetween('2021-11', '2027-01')).toBe(62);
});

test("the exchange's day turns at midnight in São Paulo", () => {
  expect(dayInSaoPaulo(new Date('2025-02-04T02:59:59Z'))).toBe('2025-02-03');
  expect(dayInSaoPaulo(new Date('2025-02-04T03:00:00Z'))).toBe('2025-02-04');
  // Summer time, two hours behind UTC.
  expect(dayInSaoPaulo(new Date('2018-12-04T02:00:00Z'))).toBe('2018-12-04');
});
