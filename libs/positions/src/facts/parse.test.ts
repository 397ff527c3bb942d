import { expect, test } from 'vitest';
import { definitionOf, FACT_TYPES } from './fact';
import { parseFact } from './parse';

const trade = {
  type: 'TradeExecuted',
  trade_id: '007',
  date: '2021-09-22',
  member: 'M',
  account: 'a',
  ticker: 'DI1F23',
  side: 'buy',
  quantity: 5,
  price: '8.8',
};

test.each([
  ['price', '08.800', '8.8'],
  ['price', '+10.0', '10'],
  ['price', 100, '100'],
  ['quantity', '50', 50],
  ['ticker', ' di1f23 ', 'DI1F23'],
  ['trade_id', ' 007 ', '007'],
  ['time', '9:05', '09:05:00'],
  ['time', '10:00:30.500', '10:00:30.5'],
  ['time', '10:00:30.000', '10:00:30'],
])('%s %j is stored as %j', (field, given, stored) => {
  expect(parseFact({ ...trade, [field]: given }).fact[field]).toBe(stored);
});

test.each([
  ['price', 8.8, 'is a binary float'],
  ['price', '8,8', 'is not a number'],
  ['price', '1e1', 'is not a number'],
  ['price', '0.088', 'check the unit'],
  ['quantity', 0, 'is not a positive whole number'],
  ['quantity', 1.5, 'is not a positive whole number'],
  ['quantity', '1.000', 'is not a positive whole number'],
  ['date', '2021-02-30', 'is not a date'],
  ['date', '2100-01-04', 'is not a date'],
  ['member', 120, 'is not text'],
  ['member', '  ', 'is empty'],
  ['account', '\ud800', 'broken character'],
  ['status', 'canceled', 'is not one of cancelled'],
])('%s %j is refused: %s', (field, given, cause) => {
  expect(parseFact({ ...trade, [field]: given }).problems).toEqual([{ field, cause: expect.stringContaining(cause) }]);
});

test('a value nested without end is refused in any field of any fact', () => {
  const deep = JSON.parse(`${'['.repeat(50_000)}${']'.repeat(50_000)}`);
  for (const type of FACT_TYPES) {
    for (const field of ['type', 'status', 'reason', 'revise', ...Object.keys(definitionOf(type).fields)]) {
      expect(parseFact({ type, [field]: deep }).problems.map((problem) => problem.field)).toContain(field);
    }
  }
});
