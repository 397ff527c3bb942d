import type { Calendar, Day, Month } from '@ajuste/calendar';
import type { Decimal } from './decimal';
import type { Market } from './market';
import type { Worksheet } from './worksheet';

/** The terms of a contract from a date on. */
export interface Terms {
  readonly edition: string;
  readonly from: Day;
  /** Per point of price, before any index or exchange rate. */
  readonly pointValue: string;
  /** The least step of a quote, for a series that expires in so many months. */
  tick(monthsAway: number): string;
  /** Whether a month of the year (1 to 12), so many months away, is open to trading. */
  lists(month: number, monthsAway: number): boolean;
  lastTradingDay(expiry: Day, calendar: Calendar): Day;
}

/** Bounds outside which a figure is taken to be in the wrong unit. They let real extremes through. */
export interface Unit {
  readonly name: string;
  readonly min: string;
  readonly max: string;
}

export const COLLATERAL_KINDS = [
  'cash',
  'gold',
  'federal_bond',
  'fif_quota',
  'private_bond',
  'letter_of_guarantee',
  'share',
  'equity_fund_quota',
] as const;
export type CollateralKind = (typeof COLLATERAL_KINDS)[number];

/** How far a trade may be from the previous settlement quote: the greater of the two. */
export interface PriceBand {
  readonly percent?: string;
  readonly points?: string;
}

interface Definition {
  readonly code: string;
  readonly name: string;
  /** The unit of a trade's price. */
  readonly quoted: Unit;
  /** Whether buying the quote is selling the position. */
  readonly inverted: boolean;
  /** Oldest first. */
  readonly editions: readonly [Terms, ...Terms[]];
  expiry(month: Month, calendar: Calendar): Day;
  /** Left out where the specification names none: then any kind counts. */
  readonly collateral?: {
    readonly accepted: readonly CollateralKind[];
    readonly ifAuthorised: readonly CollateralKind[];
  };
  /** The share of the margin that a hedger pays. */
  readonly hedgerMargin?: string;
  readonly limits?: {
    /** `rank` is 1 for the first listed month to expire. */
    priceBand(rank: number): PriceBand;
    /** The greater of the two holds. */
    readonly position: { readonly contracts: number; readonly percentOfOpenInterest: string };
  };
}

/** One series on one session, with the inputs that a formula may read and the sheet on which it works. */
export interface Valuation {
  readonly series: Future;
  readonly date: Day;
  readonly terms: Terms;
  /** As known on `date`. */
  readonly calendar: Calendar;
  readonly market: Market;
  readonly sheet: Worksheet;
}

/** How a rate and a PU give each other. */
export interface RateConvention {
  readonly formula: string;
  readonly daysName: string;
  days(series: Future, date: Day, calendar: Calendar): number;
  /** Unrounded. */
  pu(rate: Decimal, days: number): Decimal;
  rate(pu: Decimal, days: number): Decimal;
}

/** The bases of the fees in a contract's specification, in reais for one contract. */
export interface SpecifiedFees {
  basicBase(valuation: Valuation): Decimal;
  readonly exchange: { perContract(valuation: Valuation): Decimal } | { readonly shareOfBasic: string };
  holding?(valuation: Valuation): Decimal;
  /** The launch discount runs in [from, until). */
  readonly launch?: { readonly from: Day; readonly until: Day };
}

export interface FutureContract extends Definition {
  readonly kind: 'future';
  /** The unit of a settlement price. */
  readonly priced: Unit & { readonly places: number };
  /** Left out where the quote is the price itself. */
  readonly convention?: RateConvention;
  /** F(d), which brings a price over the business day `day`. Left out where the previous price is not corrected. */
  carryFactor?(valuation: Valuation, day: Day): Decimal;
  /** Whether prices are in points of the IPCA, and so follow it to a new base. */
  readonly followsIndexBase?: boolean;
  /** Reais for one point of price. */
  pointValue(valuation: Valuation): Decimal;
  finalPrice(valuation: Valuation): Decimal;
  /** The future that positions become at expiry. Left out where they are liquidated in cash. */
  deliversInto?(series: Future): Future;
  /** Whether a postponed settlement may carry an opportunity cost. */
  readonly allowsOpportunityCost?: boolean;
  readonly fees?: SpecifiedFees;
}

export interface OptionContract extends Definition {
  readonly kind: 'option';
  readonly on: FutureContract;
  /** From the option's expiry to its future's. Left out where the exchange names the future for each series. */
  readonly monthsToUnderlying?: number;
}

export type Contract = FutureContract | OptionContract;

export interface Future {
  readonly kind: 'future';
  readonly ticker: string;
  readonly contract: FutureContract;
  readonly month: Month;
}

export interface Option {
  readonly kind: 'option';
  readonly ticker: string;
  readonly contract: OptionContract;
  readonly month: Month;
  readonly right: 'call' | 'put';
  /** A rate, in % a year. */
  readonly strike: string;
}

export type Series = Future | Option;
