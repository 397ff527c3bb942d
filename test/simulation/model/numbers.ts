import DecimalJs from 'decimal.js';

const Decimal = DecimalJs.clone({ precision: 50 });
/** Powers are the slow part, and 25 digits is far more than seven decimals or a cent need. */
const Short = DecimalJs.clone({ precision: 25 });
const MAX_POWERS = 200_000;
const powers = new Map();

export const num = (value) => new Decimal(value);
export const r2 = (value) => value.toDecimalPlaces(2, Decimal.ROUND_HALF_UP);
export const r3 = (value) => value.toDecimalPlaces(3, Decimal.ROUND_HALF_UP);
export const t2 = (value) => value.toDecimalPlaces(2, Decimal.ROUND_DOWN);
export const t7 = (value) => value.toDecimalPlaces(7, Decimal.ROUND_DOWN);
export const larger = (a, b) => Decimal.max(a, b);
export const sum = (counts) => counts.reduce((total, count) => total + count, 0);

/** base^(days / period) */
export function power(base, days, period) {
  const key = `${base} ${days} ${period}`;
  if (powers.size >= MAX_POWERS) powers.clear();
  if (!powers.has(key)) powers.set(key, num(new Short(base).pow(new Short(days).div(period))));
  return powers.get(key);
}

/** What 1 becomes at `percent` for each `period` days. */
export const growth = (percent, days, period = 252) => power(num(percent).div(100).plus(1), days, period);
