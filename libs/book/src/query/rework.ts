import { Findings, rulesOf, type Entry, type Posting, type Rules } from '@ajuste/positions';
import { isBookedAs, slotOf } from '../close/differences';
import { Runs } from '../close/runs';
import { damagedProjections } from '../close/session';
import { activityIn, activityOn, assignmentsOf, participant, participants } from '../close/settling';
import { collect } from '../close/streams';
import { References } from '../log/references';
import type { View } from '../view';

/** Works a booked entry out again, with the facts and the rules of the close that booked it, to get its worksheets. */
export async function rework(view: View, entry: Entry, known: readonly Rules[]): Promise<Posting> {
  const { member, account, effective_date: day } = entry;
  const runs = await Runs.around(view.projections, day, entry.date);
  const close = runs.closes.at(-1);
  if (!close) throw damagedProjections(`they lack the close of ${entry.date}`);
  const [journal, rules, findings] = [view.journal.asOf(close.covers), rulesOf(known, close.rules), new Findings()];
  const market = rules.market(day, await (await References.load(journal)).on(day, runs.closes));

  const holder = { member, account };
  const [before] = await collect(runs.accounts(runs.dayBefore(day), holder));
  const [row] = await collect(runs.accounts(day, holder));
  const activity = activityIn(await journal.facts(row?.facts ?? []), findings).get(member, account);
  const assignments = await assignmentsOf(
    async () => participants(runs.accounts(runs.dayBefore(day)), (await activityOn(journal, day, findings)).sorted()),
    market,
    rules,
    findings,
  );

  const session = participant(holder, before, activity);
  const { postings } = rules.settleAccount(session, market, assignments, findings);
  const slot = slotOf(entry);
  const posting = postings.find((other) => other.ticker === entry.ticker && other.slot === slot);
  if (!posting || !isBookedAs(posting, entry))
    throw damagedProjections(`the facts do not give entry ${entry.entry_id}`);
  return posting;
}
