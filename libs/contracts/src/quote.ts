import { Calendar, Refusal, type Day } from '@ajuste/calendar';
import type { Future, Unit } from './contract';
import { decimal, round, withPlaces, type Decimal } from './decimal';
import { listingOn } from './terms';
import { seriesOf, wrongUnit } from './tickers';
import { formatPrice } from './valuation';

export interface QuoteRequest {
  readonly ticker: string;
  readonly date: Day;
  /** As traded: a rate in % a year, or index points for a future that is quoted in them. */
  readonly rate?: string;
  readonly pu?: string;
}

export interface Quote {
  readonly ticker: string;
  readonly date: Day;
  readonly expiry: Day;
  readonly last_trading_day: Day;
  /** The n of the contract's formula; business days to expiry where it has none. */
  readonly days: number;
  readonly rate: string | null;
  readonly pu: string | null;
}

/** The PU of a rate on a day, or nothing where the formula gives no positive price. */
export function puOfRate(series: Future, date: Day, calendar: Calendar, rate: string): Decimal | undefined {
  const { convention } = series.contract;
  if (!convention) return decimal(rate);
  const pu = round(convention.pu(decimal(rate), convention.days(series, date, calendar.asKnownOn(date))), 'r2');
  return pu.isFinite() && pu.gt(0) ? pu : undefined;
}

/** The rate of a PU, to the three decimals in which B3 quotes. On the expiry day a PU has none. */
export function rateOfPu(series: Future, date: Day, calendar: Calendar, pu: string): Decimal | undefined {
  const { convention } = series.contract;
  const days = convention?.days(series, date, calendar.asKnownOn(date)) ?? 0;
  return convention && days > 0 ? round(convention.rate(decimal(pu), days), 'r3') : undefined;
}

function checked(name: string, value: string, unit: Unit): string {
  if (!/^-?\d{1,15}(\.\d{1,15})?$/.test(value)) {
    throw new Refusal(`The ${name} ${JSON.stringify(value)} is not a number with a decimal point, such as 14.8`);
  }
  const cause = name === 'rate' && decimal(value).isZero() ? undefined : wrongUnit(value, unit);
  if (cause) throw new Refusal(`The ${name} ${cause}`);
  return value;
}

function rateAndPu(series: Future, { date, rate, pu }: QuoteRequest, calendar: Calendar): Pick<Quote, 'rate' | 'pu'> {
  const { convention, quoted, priced } = series.contract;
  if (pu !== undefined) {
    const implied = rateOfPu(series, date, calendar, checked('PU', pu, priced));
    return { rate: implied?.toFixed(3) ?? null, pu: formatPrice(series, decimal(pu)) };
  }
  if (rate === undefined) {
    if (convention) throw new Refusal(`Give a rate or a PU for ${series.ticker}`);
    return { rate: null, pu: null };
  }
  const price = puOfRate(series, date, calendar, checked('rate', rate, quoted));
  if (!price) throw new Refusal(`The rate ${rate} gives ${series.ticker} no positive PU on ${date}`);
  return { rate: convention ? withPlaces(decimal(rate), 3) : null, pu: formatPrice(series, price) };
}

/** A future's dates, and the PU of a rate or the rate of a PU, with the calendar as known on the day. */
export function quote(request: QuoteRequest, calendar: Calendar = new Calendar()): Quote {
  const { date } = request;
  const series = seriesOf(request.ticker.trim().toUpperCase());
  const { ticker } = series;
  if (series.kind === 'option') throw new Refusal(`${ticker} is an option, whose premium has no PU: quote its future`);
  if (request.rate !== undefined && request.pu !== undefined) throw new Refusal('Give a rate or a PU, not both');
  if (!calendar.isBusinessDay(date)) throw new Refusal(`${date} is not a business day`);

  const { expiry, lastTradingDay } = listingOn(series, date, calendar);
  if (date > expiry) throw new Refusal(`${ticker} expired on ${expiry}, before ${date}`);
  const known = calendar.asKnownOn(date);
  const days = series.contract.convention?.days(series, date, known) ?? known.businessDays(date, expiry);
  return { ticker, date, expiry, last_trading_day: lastTradingDay, days, ...rateAndPu(series, request, calendar) };
}
