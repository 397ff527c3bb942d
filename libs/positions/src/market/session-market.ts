import { addMonths, monthOf, type Day } from '@ajuste/calendar';
import { CONTRACTS, seriesOf } from '@ajuste/contracts';
import { FutureDay } from './future-day';
import { OptionDay } from './option-day';
import type { Reference } from './reference';
import { Memo } from './worked';

export type TickerDay = FutureDay | OptionDay;

/** The market of one session, worked out once for each ticker that a position asks for. */
export class SessionMarket {
  readonly #days = new Memo((ticker: string) => this.open(ticker));

  constructor(
    readonly date: Day,
    readonly reference: Reference,
  ) {}

  ticker(ticker: string): TickerDay {
    return this.#days.get(ticker);
  }

  /** The tickers asked for so far. */
  tickers(): TickerDay[] {
    return this.#days.values();
  }

  /** Whether writers may be assigned pro rata today, which ties each account's entries to all the others'. */
  assignsProRata(): boolean {
    const { date } = this;
    const { notices, calendar } = this.reference;
    if (!notices.optionPolicy(date)?.pro_rata_assignment) return false;
    // Extraordinary holidays can push an expiry into the next month.
    const months = [addMonths(monthOf(date), -1), monthOf(date)].filter((month) => month >= '2000');
    return CONTRACTS.some(
      (contract) =>
        contract.kind === 'option' &&
        months.some((month) => calendar.sessionOnOrAfter(contract.expiry(month, calendar)) === date),
    );
  }

  protected open(ticker: string): TickerDay {
    const series = seriesOf(ticker);
    return series.kind === 'future'
      ? new FutureDay(series, this.date, this.reference)
      : new OptionDay(series, this.date, this.reference);
  }
}
