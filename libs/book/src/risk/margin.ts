import { formatCents } from '@ajuste/contracts';
import { loadNotices } from '../log/references';
import { standingOn } from '../query/positions';
import type { DayQuery, MarginRow } from '../reports';
import type { View } from '../view';
import { accountsAtRisk, loadMargins } from './accounts';

/** What each account owes on a session's closing positions, by the margins and the collateral as now known. */
export async function margin(view: View, query: DayQuery): Promise<MarginRow[]> {
  const standing = await standingOn(view, { date: query.date });
  if (!standing) return [];
  const marginOn = await loadMargins(view.journal, await loadNotices(view.journal, { classes: true }), query);
  const day = marginOn(standing.day);

  const rows: MarginRow[] = [];
  for await (const accounts of accountsAtRisk(standing.runs, day, query)) {
    for (const { member, account, cover } of accounts) {
      if (!cover) continue;
      rows.push({
        date: day.date,
        due_date: day.dueDate,
        member,
        account,
        required: formatCents(cover.required),
        posted: formatCents(cover.posted),
        ineligible: formatCents(cover.ineligible),
        call: formatCents(cover.call),
      });
    }
  }
  return rows;
}
