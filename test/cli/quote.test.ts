import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { desk } from '../support/command';
import { deskWithFiles } from './files';

const DI1F29 = ['quote', 'di1f29', '--date', '2025-02-03'];

test('gives the PU of a rate and the rate of a PU, and makes no book', () => {
  const user = desk();
  const row =
    'ticker,date,expiry,last_trading_day,days,rate,pu\nDI1F29,2025-02-03,2029-01-02,2028-12-28,978,14.800,58528.63\n';
  expect(user.ok(...DI1F29, '--rate', '14.8', '--format', 'csv')).toMatchObject({ stdout: row, stderr: '' });
  expect(user.ok(...DI1F29, '--pu', '58528.63', '--format', 'csv').stdout).toBe(row);
  expect(readdirSync(user.folder)).toEqual([]);
});

test('takes a negative rate', () => {
  // 100000 / (1 - 0.05 x 30/360), to the first session of March after Carnival.
  const [quoted] = desk().rows('quote', 'DDIH25', '--date', '2025-02-03', '--rate', '-5');
  expect(quoted).toMatchObject({ expiry: '2025-03-05', days: 30, pu: '100418.41' });
});

test("counts without a holiday that the book's facts declare", () => {
  const user = deskWithFiles();
  const holiday = { type: 'HolidayDeclared', date: '2026-03-11', calendar: 'national', known_from: '2025-01-15' };
  user.ok('import', user.write('holiday.jsonl', holiday));
  expect(user.rows(...DI1F29, '--rate', '14.8')[0].days).toBe(977);
});

test('refuses a PU given as a rate', () => {
  const { status, stdout, stderr } = desk().run(...DI1F29, '--rate', '58528.63');
  expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
  expect(stderr).toMatch(/^The rate 58528.63 cannot be .* check the unit\n$/);
});
