import { expect, test } from 'vitest';
import { formatCents, parseCents, toCents } from './cents';
import { compound, decimal, round, withPlaces } from './decimal';

test.each([
  ['1.005', 'r2', '1.01'],
  ['-1.005', 'r2', '-1.01'],
  ['1.00499999', 'r2', '1'],
  ['2429.4155', 'r3', '2429.416'],
  ['3846.539', 't2', '3846.53'],
  ['-3846.539', 't2', '-3846.53'],
  ['1.00055139999', 't7', '1.0005513'],
])('%s by %s is %s', (value, rounding, rounded) => {
  expect(round(decimal(value), rounding).toString()).toBe(rounded);
});

test('a quotient that is multiplied back is not cut a cent short', () => {
  expect(round(decimal(1).div(3).times(3), 't2').toString()).toBe('1');
});

test('a binary fraction cannot get in', () => {
  expect(() => decimal(0.1)).toThrow(TypeError);
});

test("a fractional power agrees with Python's decimal to 30 places", () => {
  expect(compound(decimal('14.9'), 1, 252).toFixed(30)).toBe('1.000551310641540260093860973110');
});

test('a whole power is exact, so a cut does not lose its last digit', () => {
  expect(compound(decimal('10'), 504, 252).toString()).toBe('1.21');
});

test('a figure is padded and never shortened', () => {
  expect([withPlaces(decimal('14.8'), 3), withPlaces(decimal('14.8005'), 3)]).toEqual(['14.800', '14.8005']);
});

test.each([
  [0n, '0.00'],
  [-5n, '-0.05'],
  [-545320n, '-5453.20'],
  [900719925474099301n, '9007199254740993.01'],
])('%s cents are %s', (cents, text) => {
  expect(formatCents(cents)).toBe(text);
  expect(parseCents(text)).toBe(cents);
  expect(toCents(decimal(text))).toBe(cents);
});

test('what is not whole cents never becomes an amount', () => {
  expect(() => toCents(decimal('0.001'))).toThrow(RangeError);
  expect(() => toCents(decimal('NaN'))).toThrow(RangeError);
  expect(() => parseCents('12.5')).toThrow(RangeError);
});
