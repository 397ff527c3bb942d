import type { FactsQuery } from '@ajuste/book';
import { listingOn, puOfRate, rateOfPu, seriesOf, formatPrice, decimal, withPlaces } from '@ajuste/contracts';
import type { Calendar } from '@ajuste/calendar';
import { COLUMNS, type Column } from '@ajuste/formats';
import { streamOf, type Fact, type FactType } from '@ajuste/positions';
import { z } from 'zod';
import type { View } from '../access/scope';
import type { CurvePoint, FactRecord, Price, QueryOf, Rate, Trade } from '../api/types';
import { collect, mapBatches, type Batches } from '../batches';
import { columnsOf } from './columns';
import type { Paged, Report } from './paging';
import { lastClose, sortedBy } from './position-reports';

type FactKey = [stream: string, fact_id: number];

function factsAfter(
  view: View,
  query: FactsQuery & { trade_id?: string },
  key: FactKey | undefined,
): Batches<FactRecord> {
  return mapBatches(view.facts({ ...query, after: key?.[1] }), (records) =>
    records.filter(({ fact }) => fact.trade_id === (query.trade_id ?? fact.trade_id)),
  );
}

export const facts: Report<QueryOf<'facts'>, FactRecord, FactKey> = {
  rows: factsAfter,
  keyOf: ({ type, fact, fact_id }) => [streamOf({ ...fact, type } as Fact), fact_id],
  key: z.tuple([z.string(), z.int()]),
};

/** The facts of one type, in the columns of its input file. */
function inForce<Query extends Paged & Omit<FactsQuery, 'type'>, Row>(
  type: FactType,
  columns: readonly Column[],
): Report<Query, FactRecord, FactKey, Row> {
  const names = columns.map(({ name }) => name).filter((name) => name !== 'status');
  return {
    keyOf: facts.keyOf,
    key: facts.key,
    columns: () => columns,
    rows: (view, query, key) => factsAfter(view, { ...query, type }, key),
    shown: ({ fact }) => Object.fromEntries(names.map((name) => [name, fact[name] ?? null])) as Row,
  };
}

export const trades = inForce<QueryOf<'trades'>, Trade>('TradeExecuted', COLUMNS.trades);
export const rates = inForce<QueryOf<'rates'>, Rate>('RatePublished', COLUMNS.rates);
export const prices = inForce<QueryOf<'prices'>, Price>('PriceSettled', COLUMNS.prices);

type Settled = Pick<Price, 'date' | 'ticker'> & { readonly price?: string; readonly rate?: string };

function pointOf({ date, ticker, price, rate }: Settled, calendar: Calendar): CurvePoint[] {
  const series = seriesOf(ticker);
  if (series.kind !== 'future') return [];
  const { expiry } = listingOn(series, date, calendar);
  const pu = price === undefined ? rate && puOfRate(series, date, calendar, rate) : decimal(price);
  // On its expiry a future is printed with a rate of zero, which is no point of a curve.
  const given = rate === undefined || (rate === '0' && price !== undefined) ? undefined : decimal(rate);
  const yearly = given ?? (price && rateOfPu(series, date, calendar, price));
  return [
    {
      date,
      contract: series.contract.code,
      ticker,
      expiry,
      business_days: calendar.asKnownOn(date).businessDays(date, expiry),
      price: pu ? formatPrice(series, pu) : null,
      rate: yearly ? withPlaces(yearly, 3) : null,
    },
  ];
}

async function curvesOn(view: View, { date, contract }: QueryOf<'curves'>): Promise<CurvePoint[]> {
  if (date === undefined) return [];
  const calendar = await view.calendar();
  const points = mapBatches(view.facts({ type: 'PriceSettled', date }), (records) =>
    records.flatMap(({ fact }) => pointOf(fact as Settled, calendar)),
  );
  return (await collect(points)).filter((point) => point.contract === (contract ?? point.contract));
}

export const curves: Report<QueryOf<'curves'>, CurvePoint> = {
  columns: () =>
    columnsOf({
      date: 'date',
      contract: 'text',
      ticker: 'text',
      expiry: 'date',
      business_days: 'count',
      price: 'decimal',
      rate: 'decimal',
    }),
  pin: async (view, { date }) => ({ date: date ?? (await lastClose(view)) }),
  rows: async (view, query) => [sortedBy(curves.keyOf, await curvesOn(view, query))],
  keyOf: ({ contract, expiry }) => [contract, expiry],
  key: z.array(z.string()).length(2),
};
