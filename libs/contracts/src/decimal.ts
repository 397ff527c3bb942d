import { Decimal as DecimalJs } from 'decimal.js';

export type Decimal = DecimalJs;

/** Wide enough that sums and products of published figures are exact. */
const Exact = DecimalJs.clone({ precision: 80, toExpNeg: -100, toExpPos: 100 });
/** A fractional power is irrational; 34 digits leave more than 20 to spare beyond any cut. */
const Irrational = DecimalJs.clone({ precision: 34 });
/** Dropping a quotient's last digits lets x / 3 * 3 be x again before it is cut. */
const TRUSTED_DIGITS = 64;

/** Takes text or a whole number, so that no binary fraction gets in. */
export function decimal(value: string | number | bigint): Decimal {
  if (typeof value === 'number' && !Number.isSafeInteger(value)) throw new TypeError(`${value} is not a whole number`);
  return new Exact(value);
}

export const ONE = decimal(1);

const MAX_CACHED_POWERS = 200_000;
const powers = new Map<string, Decimal>();

/** base^(numerator/denominator). It costs a hundred multiplications, and the same few come back all day. */
export function power(base: Decimal, numerator: number, denominator: number): Decimal {
  const key = `${base.toString()}^${numerator}/${denominator}`;
  let result = powers.get(key);
  if (!result) {
    if (powers.size >= MAX_CACHED_POWERS) powers.clear();
    result = new Exact(new Irrational(base).pow(new Irrational(numerator).div(denominator)));
    powers.set(key, result);
  }
  return result;
}

/** (1 + percent/100)^(numerator/denominator) */
export function compound(percent: Decimal, numerator: number, denominator: number): Decimal {
  return power(percent.div(100).plus(1), numerator, denominator);
}

const ROUNDINGS = {
  r2: { places: 2, mode: DecimalJs.ROUND_HALF_UP, text: 'rounded half up to 2 decimals' },
  r3: { places: 3, mode: DecimalJs.ROUND_HALF_UP, text: 'rounded half up to 3 decimals' },
  t2: { places: 2, mode: DecimalJs.ROUND_DOWN, text: 'cut toward zero at 2 decimals' },
  t7: { places: 7, mode: DecimalJs.ROUND_DOWN, text: 'cut toward zero at 7 decimals' },
} as const;

export type Rounding = keyof typeof ROUNDINGS;

export function round(value: Decimal, rounding: Rounding): Decimal {
  const { places, mode } = ROUNDINGS[rounding];
  return value.toSignificantDigits(TRUSTED_DIGITS).toDecimalPlaces(places, mode);
}

export function describeRounding(rounding: Rounding): { places: number; text: string } {
  return ROUNDINGS[rounding];
}

/** Text with at least `places` decimals, and more where the value has them. */
export function withPlaces(value: Decimal, places: number): string {
  return value.toFixed(Math.max(places, value.decimalPlaces()));
}
