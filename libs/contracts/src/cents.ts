import type { Decimal } from './decimal';

/** An amount of reais in whole cents. Positive is a credit to the account. */
export type Cents = bigint;

/** The amount must have been rounded already: this step never rounds. */
export function toCents(reais: Decimal): Cents {
  if (!(reais.decimalPlaces() <= 2)) throw new RangeError(`${reais.toString()} is not a whole number of cents`);
  return BigInt(reais.times(100).toFixed(0));
}

/** `-5453.20` */
export function formatCents(cents: Cents): string {
  const digits = (cents < 0n ? -cents : cents).toString().padStart(3, '0');
  return `${cents < 0n ? '-' : ''}${digits.slice(0, -2)}.${digits.slice(-2)}`;
}

/** Reads what `formatCents` writes. */
export function parseCents(amount: string): Cents {
  if (amount.at(-3) !== '.') throw new RangeError(`${amount} is not an amount with two decimals`);
  return BigInt(amount.slice(0, -3) + amount.slice(-2));
}
