import type { Calendar, Day } from '@ajuste/calendar';
import { formatCents, parseCents } from '@ajuste/contracts';
import { COUNTERPARTIES, HolderMap, type Holder } from '@ajuste/positions';
import { addCash } from '../close/page-writer';
import { loadNotices } from '../log/references';
import type { Cash, ProjectionReader, SessionSummary } from '../ports';
import type { StatementQuery, StatementRow } from '../reports';
import type { View } from '../view';
import { closesIn } from './checks';

const CHUNK_ROWS = 1000;

/** Gives each piece of a close's cash to `add`, from the coarsest projection that can answer the query. */
async function eachCash(
  projections: ProjectionReader,
  close: SessionSummary,
  query: StatementQuery,
  add: (holder: Holder, cash: Cash) => void,
): Promise<void> {
  const { member, account, ticker } = query;
  if (ticker === undefined && account === undefined && query.by !== 'account') {
    for (const summary of close.members.filter((other) => (member ?? other.member) === other.member)) {
      const cents = Object.entries(summary.cash).map(([counterparty, amount]) => [counterparty, parseCents(amount)]);
      add({ member: summary.member, account: '' }, Object.fromEntries(cents) as Cash);
    }
    return;
  }
  for (const { effective_date } of close.runs) {
    const run = { date: close.date, effective_date };
    if (ticker === undefined) {
      for await (const rows of projections.accounts(run, { member, account }))
        for (const row of rows) add(row, row.cash);
      continue;
    }
    for await (const entries of projections.entries(run, { member, account, ticker })) {
      for (const entry of entries) add(entry, { [entry.counterparty]: parseCents(entry.amount) });
    }
  }
}

/** Net cash by pay date. Cash due on a day that has since become a holiday shows on the next session. */
export async function* statementOf(
  projections: ProjectionReader,
  closes: readonly SessionSummary[],
  calendar: Calendar,
  query: StatementQuery,
): AsyncGenerator<StatementRow[]> {
  const byPayDate = new Map<Day, SessionSummary[]>();
  for (const close of closes) {
    const payDate = calendar.sessionOnOrAfter(close.pay_date);
    byPayDate.set(payDate, [...(byPayDate.get(payDate) ?? []), close]);
  }

  const detailed = query.by === 'account';
  for (const [pay_date, due] of [...byPayDate].sort(([a], [b]) => (a < b ? -1 : 1))) {
    const totals = new HolderMap<Holder & { cash: Cash }>();
    const add = (holder: Holder, cash: Cash): void => {
      const [member, account] = [holder.member, detailed ? holder.account : ''];
      addCash((totals.get(member, account) ?? totals.set(member, account, { member, account, cash: {} })).cash, cash);
    };
    for (const close of due) await eachCash(projections, close, query, add);

    const rows = totals.sorted().flatMap(({ member, account, cash }) =>
      COUNTERPARTIES.flatMap((counterparty) => {
        const cents = cash[counterparty];
        return cents === undefined
          ? []
          : [{ pay_date, member, ...(detailed && { account }), counterparty, amount: formatCents(cents) }];
      }),
    );
    for (let start = 0; start < rows.length; start += CHUNK_ROWS) yield rows.slice(start, start + CHUNK_ROWS);
  }
}

export async function* statement(view: View, query: StatementQuery): AsyncGenerator<StatementRow[]> {
  const { calendar } = await loadNotices(view.journal);
  yield* statementOf(view.projections, await closesIn(view, query), calendar, query);
}
