import type { Day } from '@ajuste/calendar';
import type { Future, Valuation } from './contract';
import { decimal, ONE, round, withPlaces, type Decimal } from './decimal';

/** The price at which a quote on the valuation's day is booked: its PU, or the quote itself where it is no rate. */
export function priceOfQuote({ series, date, calendar, sheet }: Valuation, quote: Decimal, name: string): Decimal {
  const { convention } = series.contract;
  if (!convention) return quote;
  const days = convention.days(series, date, calendar);
  sheet.note(`n, the ${convention.daysName} of ${series.ticker} on ${date}`, String(days));
  return sheet.step(name, convention.formula, convention.pu(quote, days), 'r2');
}

/** The published settlement price of any future on any session, worked out from the rate if only that was given. */
export function settlementPrice({ market, sheet }: Valuation, series: Future, day: Day, advice?: string): Decimal {
  const { ticker } = series;
  const name = `settlement price of ${ticker} on ${day}`;
  const settled = market.published.price(ticker, day);
  if (settled?.price !== undefined) return sheet.given(name, formatPrice(series, decimal(settled.price)), settled.ref);
  if (settled?.rate === undefined) return sheet.take(name, undefined, { input: 'price', ticker, date: day, advice });
  const rate = sheet.given(`settlement rate of ${ticker} on ${day}`, settled.rate, settled.ref);
  return priceOfQuote(market.valuation(series, day), rate, name);
}

/** The previous session's settlement price, brought to the valuation's day. */
export function correctedPreviousPrice(valuation: Valuation): Decimal {
  const { series, date, calendar, market, sheet } = valuation;
  const { contract } = series;
  const session = calendar.previousSession(date);
  const previous = settlementPrice(valuation, series, session);

  if (contract.followsIndexBase) {
    const [before, now] = [market.baseScale(session), market.baseScale(date)];
    if (before.eq(now)) return previous;
    return sheet.step('previous price in the new base', 'previous price x new / old', previous.times(before).div(now));
  }
  if (!contract.carryFactor) return previous;

  let product = ONE;
  for (let day = session; day < date; day = calendar.nextBusinessDay(day)) {
    product = product.times(contract.carryFactor(valuation, day));
  }
  const formula = `settlement price on ${session} x the factor of each business day since`;
  return sheet.step(`corrected previous price of ${series.ticker}`, formula, previous.times(product), 'r2');
}

/** The cash of one contract long in price, cut to cents before any quantity multiplies it. */
export function adjustmentPerContract(valuation: Valuation, price: Decimal, reference: Decimal): Decimal {
  const exact = price.minus(reference).times(valuation.series.contract.pointValue(valuation));
  return valuation.sheet.step('cash for one contract', '(price - reference price) x point value', exact, 't2');
}

const MAX_PRICE_PLACES = 12;

/** With the contract's usual decimals, or more for a trade off the tick. A rebased price that never ends gets three. */
export function formatPrice(series: Future, price: Decimal): string {
  const shown = price.decimalPlaces() > MAX_PRICE_PLACES ? round(price, 'r3') : price;
  return withPlaces(shown, series.contract.priced.places);
}
