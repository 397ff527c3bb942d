import { addMonths, FIRST_DAY, monthOf, type Day } from '@ajuste/calendar';
import { decimal, futureOf, listingOn, puOfRate, round, seriesOf } from '@ajuste/contracts';
import type { Decimal, Future, Listing, PriceBand, Series } from '@ajuste/contracts';
import type { FactOf, Logged } from '../facts';
import { Memo, type Reference } from '../market';
import type { Concern } from './concern';
import { InForce } from './in-force';
import { previousQuote, settledPrice } from './previous-session';
import { plausibleByTerm } from './price-checks';

type Limit = Logged<'LimitSet'>;

/** The quotes within a price limit, both ends included. */
interface Range {
  readonly previous: Decimal;
  readonly low: Decimal;
  readonly high: Decimal;
}

function rangeAround(previous: Decimal, { percent = '0', points = '0' }: PriceBand): Range {
  const share = previous.abs().times(percent).div(100);
  const width = share.gt(points) ? share : decimal(points);
  return { previous, low: previous.minus(width), high: previous.plus(width) };
}

const shown = (quote: Decimal): string => round(quote, 't7').toString();

function checkQuote({ ticker }: Series, listing: Listing, range: Range | undefined, price: string): Concern[] {
  const quote = decimal(price);
  const concerns: Concern[] = [];
  if (!quote.mod(listing.tick).isZero()) {
    concerns.push({ kind: 'off_tick', message: `${price} is not a multiple of the tick, ${listing.tick}` });
  }
  if (!listing.listed) {
    concerns.push({ kind: 'unlisted_month', message: `the month of ${ticker} is not listed by the terms of the day` });
  }
  if (range && (quote.lt(range.low) || quote.gt(range.high))) {
    const limits = `${shown(range.low)} to ${shown(range.high)}, around the previous ${shown(range.previous)}`;
    concerns.push({ kind: 'price_limit', message: `${price} is outside the day's limits of ${limits}` });
  }
  return concerns;
}

/** Holds one session's trades against ticks, listed months and price limits. Each ticker and price is checked once. */
export class TradeChecks {
  readonly #limits: InForce<Limit>;
  readonly #results = new Memo((series: Series) => {
    const listing = this.#listing(series);
    return new Memo((limit: Limit | undefined) => {
      const range = series.kind === 'future' ? this.#range(series, listing, limit) : undefined;
      return new Memo((price: string) => [
        ...checkQuote(series, listing, range, price),
        ...(range ? [] : this.#checkDistance(series, listing, price)),
      ]);
    });
  });

  constructor(
    private readonly date: Day,
    private readonly reference: Reference,
    limits: readonly Limit[],
  ) {
    const onPrices = limits.filter((limit) => (limit.price_percent ?? limit.price_points) !== undefined);
    this.#limits = new InForce(onPrices, date);
  }

  check(trade: FactOf<'TradeExecuted'>): readonly Concern[] {
    const series = seriesOf(trade.ticker);
    return this.#results.get(series).get(this.#limits.of(series, trade)).get(trade.price);
  }

  /** A slip of the decimal point can still be a possible rate, but is far from the session's own settlement. */
  #checkDistance(series: Series, listing: Listing, quote: string): Concern[] {
    const { date, reference } = this;
    if (series.kind !== 'future' || this.#isInLastThreeDays(listing)) return [];
    const settled = settledPrice(series, date, date, reference);
    const price = settled && puOfRate(series, date, reference.calendar, quote);
    const away = settled && price?.div(settled).minus(1).times(100).abs();
    if (!away?.gt(plausibleByTerm(date, listing.expiry))) return [];
    const message = `${quote} gives a price ${away.toFixed(2)}% away from the session's settlement price: check the trade`;
    return [{ kind: 'far_from_settlement', message }];
  }

  #listing(series: Series): Listing {
    const { date, reference } = this;
    return listingOn(series, date, reference.calendar, reference.termsChanges(series.contract.code));
  }

  #range(series: Future, listing: Listing, limit: Limit | undefined): Range | undefined {
    const band = limit
      ? { percent: limit.price_percent, points: limit.price_points }
      : series.contract.limits?.priceBand(this.#rank(series));
    if (!band || this.#isInLastThreeDays(listing)) return undefined;
    const previous = previousQuote(series, this.date, this.reference);
    return previous && rangeAround(previous, band);
  }

  /** Last trading days are a month apart, so a series this near to its own is the front month. */
  #isInLastThreeDays({ lastTradingDay }: Listing): boolean {
    const { calendar } = this.reference;
    return this.date >= calendar.previousSession(calendar.previousSession(lastTradingDay));
  }

  /** Its place among the listed months that still trade, from 1. */
  #rank({ contract, month }: Future): number {
    let rank = 1;
    for (let earlier = monthOf(this.date); earlier < month; earlier = addMonths(earlier, 1)) {
      // The last trading day of the calendar's first month may lie before the calendar.
      const listing = earlier > monthOf(FIRST_DAY) ? this.#listing(futureOf(contract, earlier)) : undefined;
      if (listing?.listed && listing.lastTradingDay >= this.date) rank++;
    }
    return rank;
  }
}
