import { addDays, addMonths, FIRST_DAY, monthOf, type Calendar, type Day, type Month } from '@ajuste/calendar';
import { seriesOf, type Figure, type Published, type Rebasing, type TermsChange } from '@ajuste/contracts';
import { valuesOf, type Logged, type Withdrawal } from '../facts';
import type { Notices } from './notices';

type Rate = Logged<'RatePublished'>;
type Price = Logged<'PriceSettled'>;

const figureOf = (rate: Rate): Figure => ({ value: rate.value, ref: rate.fact_id });

/** One month's daily rates and settlement prices. */
export class MarketMonth {
  readonly rates: ReadonlyMap<string, Rate>;
  readonly prices: ReadonlyMap<string, Price>;

  constructor(rates: readonly Rate[], prices: readonly Price[]) {
    this.rates = new Map(rates.map((rate) => [rate.index + rate.date, rate]));
    this.prices = new Map(prices.map((price) => [price.ticker + price.date, price]));
  }
}

type RateVersion = Rate | (Withdrawal & { readonly fact_id: number });

/** The IPCA with every revision, as a late one must not reach what has expired, and its projections. */
export class Inflation {
  readonly #ipca = new Map<string, RateVersion[]>();
  readonly #projections: readonly Rate[];

  /** `versions` are in the order of the log. */
  constructor(versions: readonly RateVersion[]) {
    const projections = new Map<string, RateVersion>();
    for (const version of versions) {
      const { index, date } = valuesOf(version) as Pick<Rate, 'index' | 'date'>;
      if (index === 'IPCA') this.#ipca.set(date, [...(this.#ipca.get(date) ?? []), version]);
      else projections.set(date, version);
    }
    const standing = [...projections.values()].filter((version) => version.status === undefined);
    this.#projections = standing.sort((a, b) => (a.date < b.date ? -1 : 1));
  }

  /** The value that stood when the log reached the fact `knownUpTo`; if none did, the first one given later. */
  ipca(month: Month, knownUpTo: number): Rate | undefined {
    const versions = this.#ipca.get(month) ?? [];
    const standing = versions.findLast(({ fact_id }) => fact_id <= knownUpTo);
    if (standing && standing.status === undefined) return standing;
    return versions.find((version): version is Rate => version.fact_id > knownUpTo && version.status === undefined);
  }

  projection(day: Day): Rate | undefined {
    return this.#projections.findLast(({ date }) => date <= day);
  }
}

/** An expiry's basic fee is valued on the last trading day, which on the 2005 terms is a month before. */
const DAYS_LOOKED_BACK = 45;

/** The months whose rates and prices a session may read. */
export function monthsBehind(day: Day, notices: Notices): Month[] {
  const postponed = notices.all('SettlementPostponed').map(({ ticker }) => notices.life(seriesOf(ticker), day));
  const waiting = postponed.filter(({ expiry, endsOn }) => expiry < day && day <= endsOn).map(({ expiry }) => expiry);
  const oldest = waiting.sort()[0] ?? day;
  const isEarliest = oldest <= notices.calendar.sessionOnOrAfter(FIRST_DAY);
  const start = isEarliest ? oldest : addDays(notices.calendar.previousSession(oldest), -DAYS_LOOKED_BACK);

  const months: Month[] = [];
  for (let month = monthOf(start); month <= monthOf(day); month = addMonths(month, 1)) months.push(month);
  return months;
}

/** All that is published and that a session may read, as the log held it at one point. */
export class Reference implements Published {
  readonly calendar: Calendar;
  readonly rebasings: readonly Rebasing[];

  constructor(
    readonly notices: Notices,
    private readonly inflation: Inflation,
    private readonly months: ReadonlyMap<Month, MarketMonth>,
    /** The last fact known to the first close on or after a day; infinity while there is none. */
    private readonly knownAtClose: (day: Day) => number,
  ) {
    this.calendar = notices.calendar;
    this.rebasings = notices.rebasings;
  }

  rate(index: 'DI' | 'PTAX' | 'PRT', day: Day): Figure | undefined {
    const rate = this.#month(day).rates.get(index + day);
    return rate && figureOf(rate);
  }

  ipca(month: Month, endsOn: Day): (Figure & { published?: Day }) | undefined {
    const rate = this.inflation.ipca(month, this.knownAtClose(endsOn));
    return rate && { ...figureOf(rate), published: rate.published };
  }

  projection(day: Day): (Figure & { date: Day }) | undefined {
    const rate = this.inflation.projection(day);
    return rate && { ...figureOf(rate), date: rate.date };
  }

  price(ticker: string, day: Day): { price?: string; rate?: string; open_interest?: number; ref: number } | undefined {
    const price = this.#month(day).prices.get(ticker + day);
    return price && { ...price, ref: price.fact_id };
  }

  extraordinaryHoliday(day: Day): { di_published: boolean; ref: number } | undefined {
    const holiday = this.notices.all('ExtraordinaryHoliday').find(({ date }) => date === day);
    return holiday && { di_published: holiday.di_published, ref: holiday.fact_id };
  }

  termsChanges(code: string): readonly TermsChange[] {
    return this.notices.termsChanges(code);
  }

  #month(day: Day): MarketMonth {
    const month = this.months.get(monthOf(day));
    if (!month) throw new Error(`A formula read ${day}, whose month was not loaded`);
    return month;
  }
}
