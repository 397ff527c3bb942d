import type { FactRecord } from '@ajuste/book';
import { monthOf, Refusal } from '@ajuste/calendar';
import { decimal, seriesOf, withPlaces } from '@ajuste/contracts';
import { COLUMNS } from '@ajuste/formats';
import { INDEXES, type FactOf } from '@ajuste/positions';
import { mapRows, type Batches } from '../report';
import { printQuery, type QueryOptions } from './reports';

type Trade = FactOf<'TradeExecuted'>;
type Rate = FactOf<'RatePublished'>;
type Price = FactOf<'PriceSettled'>;

// The log keeps 14.8; people know it as 14.800.
const QUOTE_PLACES = 3;
const PTAX_PLACES = 4;
const USUAL_PLACES = 2;

function padded(value: string | undefined, places: number): string | undefined {
  return value && withPlaces(decimal(value), places);
}

function factsOf<Fact>(records: Batches<FactRecord>): Batches<Fact> {
  return mapRows(records, ({ fact }) => fact as Fact);
}

/** Sorts each run of rows that share a group, so that only one group is ever in memory. */
async function* sortedWithin<Row>(
  batches: Batches<Row>,
  groupOf: (row: Row) => string,
  keyOf: (row: Row) => string,
): AsyncGenerator<Row[]> {
  let held: { key: string; row: Row }[] = [];
  let group: string | undefined;
  const sorted = (): Row[] => held.sort((a, b) => (a.key < b.key ? -1 : 1)).map(({ row }) => row);
  for await (const rows of batches) {
    for (const row of rows) {
      if (groupOf(row) !== group) {
        yield sorted();
        [held, group] = [[], groupOf(row)];
      }
      held.push({ key: keyOf(row), row });
    }
  }
  yield sorted();
}

export function showTrades(options: QueryOptions): Promise<void> {
  return printQuery(options, COLUMNS.trades, (book, query) =>
    mapRows(factsOf<Trade>(book.facts({ ...query, type: 'TradeExecuted' })), (trade) => ({
      ...trade,
      price: padded(trade.price, seriesOf(trade.ticker).kind === 'option' ? USUAL_PLACES : QUOTE_PLACES),
    })),
  );
}

export function showRates(options: QueryOptions & { readonly index?: string }): Promise<void> {
  const { index } = options;
  if (index !== undefined && !INDEXES.some((known) => known === index)) {
    throw new Refusal(`${JSON.stringify(index)} is not one of ${INDEXES.join(', ')}`);
  }
  return printQuery(options, COLUMNS.rates, (book, query) => {
    const rates = factsOf<Rate>(book.facts({ ...query, type: 'RatePublished', index }));
    const sorted = sortedWithin(
      rates,
      () => 'all',
      (rate) => `${rate.date} ${rate.index}`,
    );
    return mapRows(sorted, (rate) => ({
      ...rate,
      value: padded(rate.value, rate.index === 'PTAX' ? PTAX_PLACES : USUAL_PLACES),
    }));
  });
}

function dayAndMaturity({ date, ticker }: Price): string {
  const { contract, month } = seriesOf(ticker);
  return `${date} ${contract.code} ${month}`;
}

export function showPrices(options: QueryOptions): Promise<void> {
  return printQuery(options, COLUMNS.prices, (book, query) => {
    const prices = factsOf<Price>(book.facts({ ...query, type: 'PriceSettled' }));
    return mapRows(
      sortedWithin(prices, ({ date }) => monthOf(date), dayAndMaturity),
      (settled) => {
        const { contract } = seriesOf(settled.ticker);
        const price = padded(settled.price, contract.kind === 'future' ? contract.priced.places : USUAL_PLACES);
        return { ...settled, price, rate: padded(settled.rate, QUOTE_PLACES) };
      },
    );
  });
}
