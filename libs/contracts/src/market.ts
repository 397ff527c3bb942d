import { addMonths, monthOf, type Calendar, type Day, type Month } from '@ajuste/calendar';
import type { Contract, Future, Valuation } from './contract';
import { ONE, type Decimal } from './decimal';
import { termsOn, type TermsChange } from './terms';
import type { Figure, Worksheet } from './worksheet';

/** The IPCA moved to a new base, in which `old_value` reads as `new_value`. */
export interface Rebasing {
  /** The first day whose prices and PRT are in the new base. */
  readonly date: Day;
  /** The first month whose IPCA is in the new base. */
  readonly first_month: Month;
  readonly old_value: string;
  readonly new_value: string;
  readonly ref: number;
}

/** What the exchange, the central bank and IBGE have published, as far as a book knows it. */
export interface Published {
  readonly calendar: Calendar;
  readonly rebasings: readonly Rebasing[];
  rate(index: 'DI' | 'PTAX' | 'PRT', day: Day): Figure | undefined;
  /** The value that counts for a series whose life ends on `endsOn`: a revision after that close does not. */
  ipca(month: Month, endsOn: Day): (Figure & { readonly published?: Day }) | undefined;
  /** The last projection dated on or before the day. */
  projection(day: Day): (Figure & { readonly date: Day }) | undefined;
  price(
    ticker: string,
    day: Day,
  ): { readonly price?: string; readonly rate?: string; readonly ref: number } | undefined;
  extraordinaryHoliday(day: Day): { readonly di_published: boolean; readonly ref: number } | undefined;
  termsChanges(code: string): readonly TermsChange[];
}

/** Published figures as one series' formulas read them. Each read goes on the worksheet, found or not. */
export class Market {
  constructor(
    readonly published: Published,
    private readonly sheet: Worksheet,
    /** The session on which the series' life ends. */
    private readonly endsOn: Day,
  ) {}

  valuation(series: Future, date: Day): Valuation {
    const terms = termsOn(series.contract, date, this.published.termsChanges(series.contract.code));
    return { series, date, terms, calendar: this.published.calendar.asKnownOn(date), market: this, sheet: this.sheet };
  }

  point(contract: Contract, day: Day): Decimal {
    const terms = termsOn(contract, day, this.published.termsChanges(contract.code));
    return this.sheet.given(`point of ${contract.code}`, terms.pointValue, terms.pointValueRef);
  }

  di(day: Day): Decimal {
    return this.sheet.take(`DI(${day})`, this.published.rate('DI', day), { input: 'DI', date: day });
  }

  isWithoutDi(day: Day): boolean {
    const holiday = this.published.extraordinaryHoliday(day);
    if (!holiday) return false;
    this.sheet.note(`extraordinary holiday on ${day}`, holiday.di_published ? 'with DI' : 'without DI', holiday.ref);
    return !holiday.di_published;
  }

  ptax(day: Day): Decimal {
    return this.sheet.take(`PTAX(${day})`, this.published.rate('PTAX', day), { input: 'PTAX', date: day });
  }

  /** In the index's first base, like every IPCA figure that this class gives. */
  ipca(month: Month): Decimal {
    const figure = this.published.ipca(month, this.endsOn);
    const value = this.sheet.take(`IPCA(${month})`, figure, { input: 'IPCA', date: month });
    return value.times(this.#scale((rebasing) => rebasing.first_month <= month));
  }

  /** The last month whose IPCA was out on `day`: by its `published` date, or else from the 15th of the month after. */
  latestIpcaMonth(day: Day): Month {
    for (let month = addMonths(monthOf(day), -1); ; month = addMonths(month, -1)) {
      const out = this.published.ipca(month, this.endsOn)?.published ?? `${addMonths(month, 1)}-15`;
      if (out <= day) return month;
    }
  }

  /** The projection in force on `day`. One dated before `since` is for an earlier month, and does not count. */
  projection(day: Day, since: Day): Decimal {
    const latest = this.published.projection(day);
    const figure = latest && latest.date >= since ? latest : undefined;
    const date = this.published.calendar.isBusinessDay(since) ? since : this.published.calendar.nextBusinessDay(since);
    return this.sheet.take(`projection in force on ${day}`, figure, { input: 'IPCA_PROJECTION', date });
  }

  givenProRata(day: Day): Decimal | undefined {
    const figure = this.published.rate('PRT', day);
    return figure && this.sheet.given(`PRT(${day}), as given`, figure.value, figure.ref).times(this.baseScale(day));
  }

  /** How many points of the index's first base one point is worth on `day`. */
  baseScale(day: Day): Decimal {
    return this.#scale((rebasing) => rebasing.date <= day);
  }

  #scale(applies: (rebasing: Rebasing) => boolean): Decimal {
    return this.published.rebasings.filter(applies).reduce((scale, { date, old_value, new_value, ref }) => {
      this.sheet.note(`IPCA rebased on ${date}`, `${old_value} became ${new_value}`, ref);
      return scale.times(old_value).div(new_value);
    }, ONE);
  }
}
