import { monthOf, monthsBetween, type Calendar, type Day } from '@ajuste/calendar';
import type { Contract, Series, Terms } from './contract';
import { onlyMonths } from './months';

/** A notice that changes a contract's terms from a date on. */
export interface TermsChange {
  readonly from: Day;
  /** Moves the start of this built-in edition to `from`. */
  readonly edition?: string;
  readonly point_value?: string;
  readonly tick?: string;
  /** Month letters, such as `FJNV`. */
  readonly months?: string;
  readonly ref: number;
}

/**
 * The edition in force, with the notices that changed it. A notice holds until a later edition sets that same term anew.
 * `changes` are in order of `from`.
 */
export function termsOn(
  contract: Contract,
  day: Day,
  changes: readonly TermsChange[] = [],
): Terms & { readonly pointValueRef?: number } {
  const editions = contract.editions.map((terms) => {
    const moved = changes.findLast((change) => change.edition === terms.edition);
    return moved ? { ...terms, from: moved.from } : terms;
  });
  const begun = editions.filter((terms) => terms.from <= day);
  const edition = begun.at(-1) ?? contract.editions[0];
  const standing = (field: keyof TermsChange, term: keyof Terms): TermsChange | undefined => {
    const since = begun.findLast((terms, index) => terms[term] !== begun[index - 1]?.[term])?.from ?? day;
    return changes.findLast((change) => change[field] !== undefined && since <= change.from && change.from <= day);
  };

  const point = standing('point_value', 'pointValue');
  const [tick, months] = [standing('tick', 'tick')?.tick, standing('months', 'lists')?.months];
  return {
    ...edition,
    ...(point?.point_value !== undefined && { pointValue: point.point_value, pointValueRef: point.ref }),
    ...(tick !== undefined && { tick: () => tick }),
    ...(months !== undefined && { lists: onlyMonths(months) }),
  };
}

/** A series' dates, tick and listing, by the terms and the calendar of one day. */
export interface Listing {
  readonly expiry: Day;
  readonly lastTradingDay: Day;
  readonly tick: string;
  readonly listed: boolean;
}

export function listingOn(series: Series, day: Day, calendar: Calendar, changes?: readonly TermsChange[]): Listing {
  const known = calendar.asKnownOn(day);
  const terms = termsOn(series.contract, day, changes);
  const expiry = series.contract.expiry(series.month, known);
  const monthsAway = monthsBetween(monthOf(day), series.month);
  return {
    expiry,
    lastTradingDay: terms.lastTradingDay(expiry, known),
    tick: terms.tick(monthsAway),
    listed: terms.lists(Number(series.month.slice(5)), monthsAway),
  };
}
