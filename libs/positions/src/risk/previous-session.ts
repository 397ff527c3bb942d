import { FIRST_DAY, type Day } from '@ajuste/calendar';
import { decimal, rateOfPu, settlementPrice, type Decimal, type Future } from '@ajuste/contracts';
import { work, type Reference } from '../market';

function sessionBefore(date: Day, { calendar }: Reference): Day | undefined {
  return date > calendar.sessionOnOrAfter(FIRST_DAY) ? calendar.previousSession(date) : undefined;
}

/** The settlement price of `session`, if the book has it, in the base of the index in which `date`'s prices are. */
export function settledPrice(series: Future, session: Day, date: Day, reference: Reference): Decimal | undefined {
  return work(
    reference,
    date,
    (market) => {
      const price = settlementPrice(market.valuation(series, date), series, session);
      const { followsIndexBase } = series.contract;
      return [followsIndexBase ? price.times(market.baseScale(session)).div(market.baseScale(date)) : price];
    },
    (price) => price,
  ).value;
}

export function previousPrice(series: Future, date: Day, reference: Reference): Decimal | undefined {
  const session = sessionBefore(date, reference);
  return session === undefined ? undefined : settledPrice(series, session, date, reference);
}

/** The previous session's settlement in the unit in which the series trades: a rate, or else its price. */
export function previousQuote(series: Future, date: Day, reference: Reference): Decimal | undefined {
  if (!series.contract.convention) return previousPrice(series, date, reference);
  const session = sessionBefore(date, reference);
  const settled = session === undefined ? undefined : reference.price(series.ticker, session);
  if (session === undefined || !settled) return undefined;
  if (settled.rate !== undefined) return decimal(settled.rate);
  return settled.price === undefined ? undefined : rateOfPu(series, session, reference.calendar, settled.price);
}
