import type { Day } from '@ajuste/calendar';
import {
  ACCOUNT_FACT_TYPES,
  Findings,
  ProRata,
  SessionActivity,
  type AccountFact,
  type AccountSession,
  type Activity,
  type Assignments,
  type Holder,
  type HolderMap,
  type Rules,
  type SessionMarket,
  type tradeKey,
} from '@ajuste/positions';
import { isAccountFact, latestOn } from '../log/account-facts';
import { sha256, type Stored } from '../log/batch';
import type { Journal } from '../log/journal';
import type { AccountDay, RunSummary } from '../ports';
import { join, type Chunks } from './streams';

// The steps that a close, a correction and an explanation share.

type TradeKey = Parameters<typeof tradeKey>[0];

/** Allocations come first, so that each trade is split as it is read. */
const READING_ORDER = ['TradeAllocated', ...ACCOUNT_FACT_TYPES.filter((type) => type !== 'TradeAllocated')] as const;

function addTo(activity: SessionActivity, fact: Stored): void {
  if (isAccountFact(fact)) activity.add(fact);
  else if (fact.type === 'TradeExecuted') activity.addCancelled(fact as unknown as TradeKey);
}

/** What every account did on a day. */
export async function activityOn(journal: Journal, day: Day, findings: Findings): Promise<HolderMap<Activity>> {
  const activity = new SessionActivity(findings);
  for (const type of READING_ORDER) {
    for await (const facts of latestOn(journal, type, day)) for (const fact of facts) addTo(activity, fact);
  }
  return activity.finish();
}

/** The activity in some of a day's facts. It is whole only for the accounts whose facts are all there. */
export function activityIn(facts: readonly Stored[], findings: Findings): HolderMap<Activity> {
  const activity = new SessionActivity(findings);
  const isAllocation = (fact: Stored): fact is Stored<AccountFact> => fact.type === 'TradeAllocated';
  for (const fact of facts) if (isAllocation(fact)) addTo(activity, fact);
  for (const fact of facts) if (!isAllocation(fact)) addTo(activity, fact);
  return activity.finish();
}

export const hasOpenPosition = ({ holdings }: Pick<AccountDay, 'holdings'>): boolean =>
  holdings.some(({ quantity }) => quantity !== 0);

/** An account's session, with the ids of its facts. */
export type Participant = AccountSession & { readonly facts: readonly number[] };

const IDLE = { events: [], facts: [] };

export function participant(
  holder: Holder,
  before: AccountDay | undefined,
  activity: Activity | undefined,
): Participant {
  const { events, facts } = activity?.unpack() ?? IDLE;
  return { holder, holdings: before?.holdings ?? [], events, facts };
}

/** Every account that brings a position into a session or does something in it. */
export function participants(before: Chunks<AccountDay>, activity: readonly Activity[]): Chunks<Participant> {
  return join(before, [activity], (held, active) => {
    const holder = active ?? (held && hasOpenPosition(held) ? held : undefined);
    return holder && participant(holder, held, active);
  });
}

const NO_ASSIGNMENTS: Assignments = new Map();

/** Where writers are assigned pro rata, settles every account once beforehand to learn what was exercised. */
export async function assignmentsOf(
  everyone: () => Chunks<AccountSession> | Promise<Chunks<AccountSession>>,
  market: SessionMarket,
  rules: Rules,
  findings: Findings,
): Promise<Assignments> {
  const policy = market.reference.notices.optionPolicy(market.date);
  if (!policy || !market.assignsProRata()) return NO_ASSIGNMENTS;
  const [proRata, trial] = [new ProRata(), new Findings()];
  // Futures are left out of the trial: a transfer of one may count on contracts that an assignment has yet to open.
  const inOption = ({ ticker }: { ticker: string }): boolean => market.ticker(ticker).series.kind === 'option';
  for await (const accounts of await everyone()) {
    for (const { holder, holdings, events } of accounts) {
      const options = {
        holder,
        holdings: holdings.filter((held) => held.quantity !== 0 && inOption(held)),
        events: events.filter(inOption),
      };
      proRata.add(holder, rules.settleAccount(options, market, NO_ASSIGNMENTS, trial));
    }
  }
  // Whatever the trial found is found again by the real pass, and may be why the sums do not tie.
  return trial.isEmpty ? proRata.assignments(policy.fact_id, findings) : NO_ASSIGNMENTS;
}

const FINGERPRINT_DIGITS = 20;

/** The price and the fingerprint of each ticker that the market has been asked for. */
export function tickersOf(market: SessionMarket): RunSummary['tickers'] {
  const days = market.tickers().sort((a, b) => (a.series.ticker < b.series.ticker ? -1 : 1));
  return Object.fromEntries(
    days.map((day) => [
      day.series.ticker,
      { price: day.mark(), fingerprint: sha256(day.fingerprint()).slice(0, FINGERPRINT_DIGITS) },
    ]),
  );
}
