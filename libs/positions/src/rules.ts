import { Refusal, type Day } from '@ajuste/calendar';
import { settleAccount } from './aggregate';
import { SessionMarket, type Reference } from './market';

/** One version of every formula that gives an entry. Each close records the version that it used. */
export interface Rules {
  readonly version: number;
  market(date: Day, reference: Reference): SessionMarket;
  readonly settleAccount: typeof settleAccount;
}

/**
 * Oldest first. A fix that changes any entry adds a version and keeps the earlier ones as they are: old closes are
 * then verified by their own rules, and the next close books the difference as a correction.
 */
export const RULES: readonly Rules[] = [
  { version: 1, market: (date, reference) => new SessionMarket(date, reference), settleAccount },
];

export function rulesOf(known: readonly Rules[], version: number): Rules {
  const rules = known.find((other) => other.version === version);
  if (rules) return rules;
  throw new Refusal(
    `The book was closed with version ${version} of the rules, which this release does not have: upgrade Ajuste`,
    'incompatible',
  );
}
