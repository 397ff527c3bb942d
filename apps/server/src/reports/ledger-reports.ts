import type { SessionSummary } from '@ajuste/book';
import type { Day } from '@ajuste/calendar';
import { formatCents, parseCents, type Cents } from '@ajuste/contracts';
import { COLUMNS } from '@ajuste/formats';
import { fields, type EntryKind } from '@ajuste/positions';
import { z } from 'zod';
import type { View } from '../access/scope';
import type { DayTotal, Entry, QueryOf, Session, StatementRow, TrailRow } from '../api/types';
import { mapBatches } from '../batches';
import { columnsOf } from './columns';
import { Memo } from './memo';
import type { Report } from './paging';

const REMEMBERED_SUMS = 50_000;
const TRAIL_BATCH = 200;
const ADJUSTMENTS: readonly EntryKind[] = ['trade_adjustment', 'carry_adjustment'];

export const ledger: Report<QueryOf<'ledger'>, Entry, [Day, Day, string, number]> = {
  columns: () => COLUMNS.ledger,
  rows(view, { counterparty, trade_id, ...query }, key) {
    const after = key && { date: key[0], effective_date: key[1], member: key[2], sequence: key[3] };
    return mapBatches(view.ledger({ ...query, after }), (entries) =>
      entries.filter(
        (entry) =>
          entry.counterparty === (counterparty ?? entry.counterparty) &&
          entry.trade_id === (trade_id ?? entry.trade_id),
      ),
    );
  },
  keyOf: ({ date, effective_date, member, sequence }) => [date, effective_date, member, sequence],
  key: z.tuple([fields.day, fields.day, fields.name, z.int().positive()]),
  seeks: true,
};

export const statement: Report<QueryOf<'statement'>, StatementRow> = {
  columns: ({ by }) => (by === 'account' ? COLUMNS.statementByAccount : COLUMNS.statement),
  rows: (view, query) => view.statement(query),
  keyOf: ({ pay_date, member, account = '', counterparty }) => [pay_date, member, account, counterparty],
  key: z.array(z.string()).length(4),
};

const sumOf = (amounts: readonly string[]): Cents => amounts.reduce((sum, amount) => sum + parseCents(amount), 0n);

function sessionOf({ date, pay_date, digest, members: all }: SessionSummary, only: string | undefined): Session {
  const members = all
    .filter(({ member }) => member === (only ?? member))
    .map(({ member, entry_count: entries, cash, last_sequence }) => {
      return { member, entries, amount: formatCents(sumOf(Object.values(cash))), last_sequence };
    });
  const entries = members.reduce((sum, member) => sum + member.entries, 0);
  return { date, pay_date, digest, entries, amount: formatCents(sumOf(members.map(({ amount }) => amount))), members };
}

export const sessions: Report<QueryOf<'sessions'>, Session> = {
  pin: async (view, { to, last }) =>
    last === undefined ? {} : { to: (await view.sessions({ to, last: 1 }))[0]?.date ?? to },
  async rows(view, { member, from, to, last }) {
    const only = view.member(member);
    return [(await view.sessions({ from, to, last })).map((session) => sessionOf(session, only))];
  },
  keyOf: ({ date }) => [date],
  key: z.tuple([fields.day]),
};

type Sum = Pick<Session, 'entries' | 'amount'>;
const sums = new Memo<Sum>(REMEMBERED_SUMS);

/** A close has its members' nets at hand. Any finer sum takes a read of its entries, once. */
async function sumOfSession(view: View, session: SessionSummary, query: QueryOf<'totals'>): Promise<Sum> {
  const { account, ticker, of = 'net' } = query;
  const member = view.member(query.member);
  if (of === 'net' && account === undefined && ticker === undefined) return sessionOf(session, member);
  return sums.get([session.digest, member, account, ticker, of], async () => {
    let [entries, cents] = [0, 0n];
    for await (const rows of view.ledger({ member, account, ticker, date: session.date })) {
      const counted = of === 'net' ? rows : rows.filter(({ kind }) => ADJUSTMENTS.includes(kind));
      entries += counted.length;
      cents += sumOf(counted.map(({ amount }) => amount));
    }
    return { entries, amount: formatCents(cents) };
  });
}

export const totals: Report<QueryOf<'totals'>, DayTotal> = {
  columns: () => columnsOf({ date: 'date', entries: 'count', amount: 'decimal', cumulative: 'decimal' }),
  async *rows(view, query) {
    let cumulative = 0n;
    for (const session of await view.sessions({ from: query.from, to: query.to })) {
      if (session.date !== (query.date ?? session.date)) continue;
      const { entries, amount } = await sumOfSession(view, session, query);
      cumulative += parseCents(amount);
      yield [{ date: session.date, entries, amount, cumulative: formatCents(cumulative) }];
    }
  },
  keyOf: ({ date }) => [date],
  key: z.tuple([fields.day]),
};

export const trail: Report<QueryOf<'trail'>, TrailRow, [number]> = {
  async *rows(view, _query, after) {
    let before = after?.[0];
    do {
      const rows = await view.trail({ before, limit: TRAIL_BATCH });
      yield rows;
      before = rows.at(-1)?.position;
    } while (before !== undefined);
  },
  keyOf: ({ position }) => [position],
  key: z.tuple([z.int().positive()]),
  seeks: true,
};
