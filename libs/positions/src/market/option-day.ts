import {
  decimal,
  formatPrice,
  priceOfQuote,
  round,
  settlementPrice,
  toCents,
  withPlaces,
  type Cents,
  type Decimal,
  type Future,
  type Market,
  type Option,
  type Worksheet,
} from '@ajuste/contracts';
import type { Logged } from '../facts';
import { SeriesDay } from './series-day';
import { Memo, once, work, type Worked } from './worked';

export interface Premium {
  readonly price: string;
  /** What the holder of so many contracts pays for them; negative contracts are written. */
  cost(contracts: number): Cents;
}

/** What an exercise turns into. */
export interface Strike {
  readonly future: string;
  /** The strike's PU on the day. */
  readonly price: string;
  /** The contracts of the future, signed in PU, that the holder of one option gets. */
  readonly direction: 1 | -1;
}

export class OptionDay extends SeriesDay<Option> {
  readonly #premiums = new Memo((quote: string) =>
    this.#work(
      (market, sheet) => [sheet.given('premium', quote).times(market.point(this.series.contract, this.date))],
      (reais): Premium => {
        const cents = reais.decimalPlaces() <= 2 ? toCents(reais) : undefined;
        return {
          price: withPlaces(decimal(quote), 2),
          // A premium off the tick can leave a fraction of a cent, which is cut.
          cost: (contracts) =>
            cents === undefined ? toCents(round(reais.times(contracts), 't2')) : cents * BigInt(contracts),
        };
      },
    ),
  );

  readonly strike = once((): Worked<Strike> => {
    const future = this.#underlying();
    return this.#work(
      (market, sheet) => [this.#strikePrice(market, sheet)],
      // The holder of a call buys the rate, and so sells the PU.
      (pu) => ({
        future: future?.ticker ?? '',
        price: future ? formatPrice(future, pu) : '',
        direction: this.#direction(),
      }),
    );
  });

  /** Whether an exercise would gain: the future's settlement price against the strike's PU. */
  readonly inTheMoney = once((): Worked<boolean> => {
    const future = this.#underlying();
    return this.#work(
      (market, sheet) => {
        const strike = this.#strikePrice(market, sheet);
        return [strike, future ? settlementPrice(market.valuation(future, this.date), future, this.date) : strike];
      },
      (strike, price) => price.minus(strike).times(this.#direction()).gt(0),
    );
  });

  premium(quote: string): Worked<Premium> {
    return this.#premiums.get(quote);
  }

  policy(): Logged<'OptionPolicySet'> | undefined {
    return this.reference.notices.optionPolicy(this.date);
  }

  mark(): null {
    return null;
  }

  protected figures(): (() => unknown)[] {
    const point = (): unknown => this.#work((market) => [market.point(this.series.contract, this.date)], String).value;
    if (this.phase !== 'ending') return [point];
    const { automatic_exercise = false, pro_rata_assignment = false } = this.policy() ?? {};
    return [
      () => this.strike().value,
      () => [automatic_exercise, pro_rata_assignment, automatic_exercise && this.inTheMoney().value],
    ];
  }

  #direction(): 1 | -1 {
    return (this.series.right === 'call') === this.series.contract.on.inverted ? -1 : 1;
  }

  #underlying(): Future | undefined {
    return this.reference.notices.underlying(this.series)?.series;
  }

  #strikePrice(market: Market, sheet: Worksheet): Decimal {
    const { ticker, strike } = this.series;
    const underlying = this.reference.notices.underlying(this.series);
    if (!underlying) return sheet.take('future', undefined, { input: 'underlying', ticker, date: this.date });
    sheet.note(`future of ${ticker}`, underlying.series.ticker, underlying.ref);
    return priceOfQuote(
      market.valuation(underlying.series, this.date),
      sheet.given('strike', strike),
      "the strike's PU",
    );
  }

  #work<Figures extends readonly Decimal[], Value>(
    formula: (market: Market, sheet: Worksheet) => readonly [...Figures],
    finish: (...figures: Figures) => Value,
  ): Worked<Value> {
    return work(this.reference, this.life.endsOn, formula, finish);
  }
}
