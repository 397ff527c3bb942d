import { Refusal, type Day } from '@ajuste/calendar';
import { compareHolders, holdersOf, type Holder } from '@ajuste/positions';
import { lateFacts } from '../close/late-facts';
import { Runs } from '../close/runs';
import { isAccountFact } from '../log/account-facts';
import { loadNotices } from '../log/references';
import type { Position, PositionsQuery } from '../reports';
import type { View } from '../view';

/** The session whose positions stand on a day, and all that was booked about it. Nothing before the first. */
export async function standingOn(
  view: View,
  { date, as_of }: { date?: Day; as_of?: Day },
): Promise<{ day: Day; runs: Runs } | undefined> {
  const { projections, last, journal } = view;
  if (!last) return undefined;
  const [known] =
    as_of === undefined || as_of >= last.date ? [last] : await projections.sessions({ to: as_of, last: 1 });
  if (date !== undefined && as_of !== undefined && date > as_of)
    throw new Refusal(`Nothing was known of ${date} at the close of ${as_of}`);
  if (!known) return undefined;

  if (
    date !== undefined &&
    date > known.date &&
    (await loadNotices(journal)).calendar.nextSession(known.date) <= date
  ) {
    if (known === last) throw new Refusal(`${date} is not closed yet: the last close is ${last.date}`, 'not_found');
  }
  const asked = date !== undefined && date < known.date ? date : known.date;
  const runs =
    asked === known.date ? new Runs(projections, [known]) : await Runs.around(projections, asked, known.date);
  const day = runs.days.findLast((other) => other <= asked);
  return day === undefined ? undefined : { day, runs };
}

/** Whether an account's late fact, which the next close will book, may change the positions asked for. */
export async function awaitsCorrection({ journal, last }: View, query: PositionsQuery): Promise<boolean> {
  if (!last || query.as_of !== undefined || query.after) return false;
  const { date = last.date, member, account } = query;
  const isAsked = (holder: Holder): boolean =>
    (member ?? holder.member) === holder.member && (account ?? holder.account) === holder.account;
  return (await lateFacts(journal, last)).some(({ effects }) =>
    effects.some(({ fact, from }) => from <= date && isAccountFact(fact) && holdersOf(fact).some(isAsked)),
  );
}

export async function* positions(view: View, query: PositionsQuery): AsyncGenerator<Position[]> {
  const standing = await standingOn(view, query);
  if (!standing) return;
  const { day, runs } = standing;
  const { after } = query;
  const tickers = runs.tickers(day) ?? {};
  if (query.ticker !== undefined && !tickers[query.ticker]) return;

  const from = after && { member: after.member, account: after.account };
  for await (const accounts of runs.accounts(day, { member: query.member, account: query.account }, from)) {
    const rows: Position[] = [];
    for (const row of accounts) {
      const { member, account } = row;
      const seenUpTo = after && compareHolders(row, after) === 0 ? after.ticker : '';
      for (const { ticker, quantity } of row.holdings) {
        if (quantity === 0 || ticker <= seenUpTo || (query.ticker ?? ticker) !== ticker) continue;
        rows.push({ date: day, member, account, ticker, quantity, price: tickers[ticker]?.price ?? null });
      }
    }
    if (rows.length > 0) yield rows;
  }
}
