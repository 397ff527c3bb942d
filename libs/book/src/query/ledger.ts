import type { Entry } from '@ajuste/positions';
import type { LedgerQuery } from '../reports';
import type { View } from '../view';
import { boundsOf, closesIn } from './checks';

export async function* ledger(view: View, query: LedgerQuery): AsyncGenerator<Entry[]> {
  const { member, account, ticker, kind, after } = query;
  const { from, to } = boundsOf(query);
  // An entry is never booked before the session that it is about.
  const start = [from, after?.date ?? from, query.effective_date ?? from].sort()[2];

  for (const { date, runs, members } of await closesIn(view, { from: start, to })) {
    if (!members.some((summary) => summary.entry_count > 0 && (member ?? summary.member) === summary.member)) continue;
    for (const { effective_date, tickers } of runs) {
      const resumed = after?.date === date ? after : undefined;
      if (resumed && effective_date < resumed.effective_date) continue;
      if ((query.effective_date ?? effective_date) !== effective_date || (ticker !== undefined && !tickers[ticker]))
        continue;

      const past =
        resumed?.effective_date === effective_date ? { member: resumed.member, sequence: resumed.sequence } : undefined;
      for await (const entries of view.projections.entries(
        { date, effective_date },
        { member, account, ticker },
        past,
      )) {
        const rows = kind === undefined ? entries : entries.filter((entry) => entry.kind === kind);
        if (rows.length > 0) yield rows;
      }
    }
  }
}
