import Decimal from 'decimal.js';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatCents, parseCents, toCents } from './cents';
import { decimal } from './decimal';

const Plain = Decimal.clone({ precision: 60 });
const LARGEST = Number.MAX_SAFE_INTEGER;

test('whole cents times a quantity equal the plain decimal product, at the extremes too', () => {
  const cash = fc.bigInt(-(10n ** 17n), 10n ** 17n).map((cents) => new Plain(cents.toString()).div(100).toFixed(2));
  const quantity = fc.oneof(fc.integer({ min: -1000, max: 1000 }), fc.maxSafeInteger());
  const examples = [
    ['-0.01', 1],
    ['0.00', -5],
    ['0.99', -1],
    ['99999.99', LARGEST],
    ['-99999.99', -LARGEST],
  ];
  const agrees = (reais, contracts) => {
    const cents = toCents(decimal(reais)) * BigInt(contracts);
    expect(formatCents(cents)).toBe(new Plain(reais).times(contracts).plus(0).toFixed(2));
    expect(parseCents(formatCents(cents))).toBe(cents);
  };
  fc.assert(fc.property(cash, quantity, agrees), { seed: 1, numRuns: 2000, examples });
});

test('a fraction of a cent is never rounded on the way to whole cents', () => {
  expect(() => toCents(decimal('0.005'))).toThrow('not a whole number of cents');
  expect(() => toCents(decimal('NaN'))).toThrow('not a whole number of cents');
});
