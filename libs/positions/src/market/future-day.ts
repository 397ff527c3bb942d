import type { Day } from '@ajuste/calendar';
import {
  adjustmentPerContract,
  compound,
  correctedPreviousPrice,
  decimal,
  formatPrice,
  priceOfQuote,
  settlementPrice,
  toCents,
  type Cents,
  type Decimal,
  type Future,
  type Valuation,
} from '@ajuste/contracts';
import { SeriesDay } from './series-day';
import { Memo, once, work, type Adjustment, type Worked } from './worked';

export class FutureDay extends SeriesDay<Future> {
  readonly #trades = new Memo((quote: string) =>
    this.#adjustment((on) => priceOfQuote(on, on.sheet.given('price as traded', quote), "the trade's PU")),
  );
  readonly #births = new Memo((price: string) => this.#adjustment(() => decimal(price)));

  /** The settlement price; on the last session, the final price. */
  readonly price = once(() =>
    this.#work(
      (valuation) => [this.#price(valuation)],
      (price) => formatPrice(this.series, price),
    ),
  );

  /** The previous session's price, corrected as the carry corrects it. */
  readonly previousPrice = once(() =>
    this.#work(
      (valuation) => [correctedPreviousPrice(valuation)],
      (price) => formatPrice(this.series, price),
    ),
  );

  /** For a contract brought from the previous session. A close-out at the last price adjusts nothing. */
  readonly carry = once(() => (this.#atLastPrice() ? undefined : this.#adjustment(correctedPreviousPrice)));

  /** Interest on the last adjustment of one contract, for the days by which it was postponed. */
  readonly opportunityCost = once((): Worked<Cents> | undefined => {
    const { postponement, expiry, endsOn } = this.life;
    const rate = postponement?.opportunity_rate;
    if (this.phase !== 'ending' || rate === undefined || endsOn <= expiry || this.#atLastPrice()) return undefined;
    return this.#work((valuation) => {
      const { sheet } = valuation;
      const cash = adjustmentPerContract(valuation, this.#price(valuation), correctedPreviousPrice(valuation));
      const days = this.reference.calendar.businessDays(expiry, endsOn);
      const interest = compound(sheet.given('opportunity rate', rate, postponement?.fact_id), days, 252).minus(1);
      const formula = `cash for one contract x ((1 + opportunity rate/100)^(${days}/252) - 1)`;
      return [sheet.step('opportunity cost of one contract', formula, cash.times(interest), 't2')];
    }, toCents);
  });

  /** For a contract traded in the session at a rate, or at a price in points. */
  trade(quote: string): Worked<Adjustment> {
    return this.#trades.get(quote);
  }

  /** For a contract that an exercise or a delivery opens at a PU. */
  bornAt(price: string): Worked<Adjustment> {
    return this.#births.get(price);
  }

  /** The future that positions become on this session, if they are not liquidated. */
  deliversInto(): Future | undefined {
    return this.life.closeOut ? undefined : this.series.contract.deliversInto?.(this.series);
  }

  mark(): string | null {
    if (this.phase === 'ended') return null;
    if (this.phase !== 'idle') return this.price().value ?? null;
    const lastSession = this.reference.calendar.previousSession(this.#valuedOn());
    const last = this.#work(
      (valuation) => [settlementPrice(valuation, this.series, lastSession)],
      (price) => formatPrice(this.series, price),
    );
    return last.value ?? null;
  }

  protected figures(): (() => unknown)[] {
    const { contract } = this.series;
    return [
      () => this.carry()?.value,
      () => this.#work((valuation) => [contract.pointValue(valuation)], String).value,
      () => contract.convention?.days(this.series, this.date, this.reference.calendar.asKnownOn(this.date)),
      () => this.opportunityCost()?.value,
      () => this.phase === 'ending' && [this.endNote(), this.deliversInto()?.ticker],
    ];
  }

  /** How the series ended, if not by an ordinary expiry. */
  endNote(): string | undefined {
    const { closeOut, expiry, endsOn } = this.life;
    return closeOut ? 'closed out' : endsOn > expiry ? `expiry of ${expiry}, settled later` : undefined;
  }

  /** A postponed expiry gets exactly the adjustment of its original day. */
  #valuedOn(): Day {
    return this.date < this.life.expiry ? this.date : this.life.expiry;
  }

  #atLastPrice(): boolean {
    return this.phase === 'ending' && this.life.closeOut !== undefined && this.life.closeOut.price === undefined;
  }

  #price(valuation: Valuation): Decimal {
    const { series, date, calendar, market, sheet } = valuation;
    if (this.phase !== 'ending') return settlementPrice(valuation, series, date);

    const { closeOut, postponement, expiry, endsOn } = this.life;
    if (postponement && endsOn > expiry)
      sheet.note('settlement postponed until', postponement.until, postponement.fact_id);
    // The read puts the holiday's notice, if there is one, on the sheet.
    if (endsOn > expiry) market.isWithoutDi(expiry);
    if (!closeOut) return series.contract.finalPrice(valuation);
    if (closeOut.price !== undefined) return sheet.given('close-out price', closeOut.price, closeOut.fact_id);
    sheet.note('closed out at the last settlement price on', closeOut.date, closeOut.fact_id);
    return settlementPrice(valuation, series, calendar.previousSession(date));
  }

  #adjustment(referencePrice: (valuation: Valuation) => Decimal): Worked<Adjustment> {
    return this.#work(
      (valuation) => {
        const [price, reference] = [this.#price(valuation), referencePrice(valuation)];
        return [price, reference, adjustmentPerContract(valuation, price, reference)];
      },
      (price, reference, cash) => ({
        price: formatPrice(this.series, price),
        reference_price: formatPrice(this.series, reference),
        cash: toCents(cash),
      }),
    );
  }

  #work<Figures extends readonly Decimal[], Value>(
    formula: (valuation: Valuation) => readonly [...Figures],
    finish: (...figures: Figures) => Value,
  ): Worked<Value> {
    const valuedOn = this.#valuedOn();
    return work(this.reference, this.life.endsOn, (market) => formula(market.valuation(this.series, valuedOn)), finish);
  }
}
