import type { AlertsQuery, PositionsQuery } from '@ajuste/book';
import { Refusal, type Day } from '@ajuste/calendar';
import { listingOn, seriesOf } from '@ajuste/contracts';
import { COLUMNS } from '@ajuste/formats';
import { fields } from '@ajuste/positions';
import { z } from 'zod';
import type { View } from '../access/scope';
import type { Alert, HistoryItem, MarginRow, Position, QueryOf, SeriesSummary } from '../api/types';
import { columnsOf } from './columns';
import { Memo } from './memo';
import { compareKeys, type Key, type Pin, type Report } from './paging';

const REMEMBERED_SUMMARIES = 200;
/** These lists can have a row for every account. */
const REMEMBERED_LISTS = 2;

export async function lastClose(view: View): Promise<Day | undefined> {
  return (await view.sessions({ last: 1 }))[0]?.date;
}

export function sortedBy<Row>(keyOf: (row: Row) => Key, rows: readonly Row[]): Row[] {
  return rows.toSorted((a, b) => compareKeys(keyOf(a), keyOf(b)));
}

async function pinKnowledge(view: View, { date, as_of }: PositionsQuery): Promise<Pin> {
  const last = await lastClose(view);
  if (last === undefined) return {};
  // The weekend after the last close may be asked for, and no later close falls in it.
  const known = date !== undefined && date > last ? date : last;
  return as_of === undefined || as_of > known ? { as_of: known } : {};
}

export const positions: Report<QueryOf<'positions'>, Position, [string, string, string]> = {
  columns: () => COLUMNS.positions,
  pin: pinKnowledge,
  rows: (view, query, after) =>
    view.positions({ ...query, after: after && { member: after[0], account: after[1], ticker: after[2] } }),
  keyOf: ({ member, account, ticker }) => [member, account, ticker],
  key: z.tuple([fields.name, fields.name, fields.ticker]),
  seeks: true,
};

async function summarise(view: View, query: PositionsQuery): Promise<SeriesSummary[]> {
  const calendar = await view.calendar();
  const sums = new Map<string, { -readonly [Field in keyof SeriesSummary]: SeriesSummary[Field] }>();
  for await (const rows of view.positions(query)) {
    for (const { date, ticker, quantity, price } of rows) {
      let sum = sums.get(ticker);
      if (!sum) {
        const series = seriesOf(ticker);
        const { expiry } = listingOn(series, date, calendar);
        sum = { date, ticker, contract: series.contract.code, expiry, price, accounts: 0, long: 0, short: 0, net: 0 };
        sums.set(ticker, sum);
      }
      sum.accounts++;
      sum[quantity > 0 ? 'long' : 'short'] += quantity;
      sum.net += quantity;
    }
  }
  return sortedBy(summary.keyOf, [...sums.values()]);
}

const summaries = new Memo<SeriesSummary[]>(REMEMBERED_SUMMARIES);

export const summary: Report<QueryOf<'summary'>, SeriesSummary> = {
  columns: () =>
    columnsOf({
      date: 'date',
      ticker: 'text',
      contract: 'text',
      expiry: 'date',
      price: 'decimal',
      accounts: 'count',
      long: 'count',
      short: 'count',
      net: 'count',
    }),
  pin: pinKnowledge,
  async rows(view, query) {
    const [last] = await view.sessions({ last: 1 });
    const key = [last?.digest, view.member(query.member), query.account, query.ticker, query.date, query.as_of];
    return [await summaries.get(key, () => summarise(view, query))];
  },
  keyOf: ({ expiry, ticker }) => [expiry, ticker],
  key: z.tuple([fields.day, fields.ticker]),
};

/** It only ever grows at its end, so the count of rows given is place enough. */
export const history: Report<QueryOf<'history'>, HistoryItem> = {
  async rows(view, { account, ticker, ...query }) {
    const member = view.member(query.member);
    if (member === undefined)
      throw new Refusal('Name the member', 'invalid', [{ field: 'member', cause: 'is missing' }]);
    return [await view.history({ member, account, ticker })];
  },
  keyOf: () => [],
  key: z.tuple([]),
};

/** For a list that is worked out whole: its later pages cost nothing more, as long as the log has not grown. */
function wholeList<Query extends AlertsQuery, Row>(
  read: (view: View, query: Query) => Promise<Row[]>,
): Report<Query, Row>['rows'] {
  const lists = new Memo<Row[]>(REMEMBERED_LISTS);
  return async (view, query) => {
    const { member, account, ticker, date, from, to } = query;
    const key = [(await view.head()).digest, view.member(member), account, ticker, date, from, to];
    return [await lists.get(key, () => read(view, query))];
  };
}

export const margin: Report<QueryOf<'margin'>, MarginRow> = {
  columns: () => COLUMNS.margin,
  pin: async (view, { date }) => ({ date: date ?? (await lastClose(view)) }),
  rows: wholeList(async (view, query) => sortedBy(margin.keyOf, await view.margin(query))),
  keyOf: ({ member, account }) => [member, account],
  key: z.tuple([z.string(), z.string()]),
};

export const alerts: Report<QueryOf<'alerts'>, Alert> = {
  columns: () => COLUMNS.alerts,
  pin: async (view, { date, from, to }) => ((date ?? from ?? to) === undefined ? { from: await lastClose(view) } : {}),
  rows: wholeList(async (view, query) => sortedBy(alerts.keyOf, await view.alerts(query))),
  keyOf: (alert) =>
    [alert.date, alert.kind, alert.member, alert.account, alert.ticker, alert.trade_id].map((part) => part ?? ''),
  key: z.array(z.string()).length(6),
};
