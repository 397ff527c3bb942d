import type { Day } from '@ajuste/calendar';
import { decimal, findSeries, formatCents, formatPrice, puOfRate, round, type Need } from '@ajuste/contracts';
import { FutureDay, type PublishedPrice, type Rules, type SessionMarket, type Worked } from '@ajuste/positions';
import { References } from '../log/references';
import type { Check } from '../reports';
import type { View } from '../view';
import { checkDay, closesIn } from './checks';

/** A figure worked out from the book, or why it could not be. */
type Computed = { readonly value: string } | { readonly lacking: string };

const describeNeed = ({ input, ticker, date }: Need): string =>
  `${ticker ? `${input} of ${ticker}` : input} for ${date}`;

function from<Values extends unknown[]>(
  figures: { [Index in keyof Values]: Worked<Values[Index]> },
  text: (...values: Values) => string,
): Computed {
  const needs = (figures as Worked<unknown>[]).flatMap(({ sheet }) => sheet.needs);
  if (needs.length > 0) return { lacking: `the book has no ${[...new Set(needs.map(describeNeed))].join(', ')}` };
  return { value: text(...((figures as Worked<unknown>[]).map(({ value }) => value) as Values)) };
}

function* checksOf(row: PublishedPrice, day: FutureDay, market: SessionMarket): Generator<Check> {
  const { date, ticker } = row;
  const { series } = day;
  const check = (field: string, published: string, computed: Computed, comparable = published): Check => {
    if ('lacking' in computed)
      return { date, ticker, field, published, computed: null, status: 'unchecked', note: computed.lacking };
    const status = decimal(comparable).eq(computed.value) ? 'match' : 'differs';
    return { date, ticker, field, published, computed: computed.value, status, note: null };
  };
  const shut = (day.phase === 'idle' || day.phase === 'ended') && { lacking: `${ticker} is not adjusted on that day` };
  const firstDay = row.previous_price !== undefined &&
    decimal(row.previous_price).isZero() && { lacking: "a new maturity's first day" };
  const carried = (compute: () => Computed): Computed => shut || firstDay || compute();

  if (row.price !== undefined) {
    const held = shut ? undefined : day.price().value;
    if (held !== undefined && !decimal(held).eq(row.price)) yield check('price_in_book', row.price, { value: held });
    const pu =
      row.rate !== undefined && series.contract.convention
        ? puOfRate(series, date, market.reference.calendar, row.rate)
        : false;
    if (pu !== false)
      yield check('price', row.price, pu ? { value: formatPrice(series, pu) } : { lacking: 'its rate gives no PU' });
  }
  if (row.previous_price !== undefined) {
    yield check(
      'previous_price',
      row.previous_price,
      carried(() => from([day.previousPrice()], (price) => price)),
    );
  }
  if (row.variation !== undefined) {
    const variation = (price: string, previous: string): string => formatPrice(series, decimal(price).minus(previous));
    yield check(
      'variation',
      row.variation,
      carried(() => from([day.price(), day.previousPrice()], variation)),
    );
  }
  if (row.adjustment_per_contract !== undefined) {
    const cash = carried(() => {
      const carry = day.carry();
      return carry
        ? from([carry], (adjustment) => formatCents(adjustment.cash))
        : { lacking: `${ticker} was closed out` };
    });
    // Some files print the cash uncut.
    const cut = round(decimal(row.adjustment_per_contract), 't2').toFixed(2);
    yield check('adjustment_per_contract', row.adjustment_per_contract, cash, cut);
  }
}

/** Works out what a price file publishes with the code of the close, from the book's prices and rates. */
export async function reconcilePrices(view: View, rows: readonly PublishedPrice[], rules: Rules): Promise<Check[]> {
  const byDay = new Map<Day, PublishedPrice[]>();
  for (const row of rows.filter(({ ticker }) => findSeries(ticker)?.kind === 'future')) {
    const others = byDay.get(row.date);
    if (others) others.push(row);
    else byDay.set(checkDay('date', row.date), [row]);
  }
  const days = [...byDay.keys()].sort();
  const [references, closes] = [await References.load(view.journal), await closesIn(view, { from: days[0] })];

  const checks: Check[] = [];
  for (const date of days) {
    const market = rules.market(date, await references.on(date, closes));
    for (const row of byDay.get(date) ?? []) {
      const day = market.ticker(row.ticker);
      if (day instanceof FutureDay) checks.push(...checksOf(row, day, market));
    }
  }
  return checks;
}
