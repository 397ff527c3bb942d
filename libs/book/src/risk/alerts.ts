import type { Day } from '@ajuste/calendar';
import { seriesOf } from '@ajuste/contracts';
import { checkLapse, checkSettlement, HolderMap, OptionDay, PositionLimits, TradeChecks } from '@ajuste/positions';
import type { Concern, Holder, Logged, MarginDay, Reference } from '@ajuste/positions';
import { Runs } from '../close/runs';
import { isAccountFact, latestOn } from '../log/account-facts';
import { References } from '../log/references';
import { boundsOf, closesIn } from '../query/checks';
import { ledger } from '../query/ledger';
import type { Alert, AlertsQuery, Filter } from '../reports';
import type { View } from '../view';
import { accountsAtRisk, isInScope, loadMargins } from './accounts';
import { daysToReview } from './days';

type Subject = Partial<Holder> & { readonly ticker?: string; readonly trade_id?: string };

/** What each check of one day reads, and how it reports. */
interface Review {
  readonly view: View;
  readonly date: Day;
  readonly filter: Filter;
  readonly reference: Reference;
  readonly limits: readonly Logged<'LimitSet'>[];
  raise(subject: Subject, concern: Concern | undefined): void;
}

async function reviewTrades({ view, date, filter, reference, limits, raise }: Review): Promise<void> {
  const checks = new TradeChecks(date, reference, limits);
  for await (const facts of latestOn(view.journal, 'TradeExecuted', date)) {
    for (const fact of facts) {
      if (!isAccountFact(fact) || fact.type !== 'TradeExecuted') continue;
      if (isInScope(filter, fact)) for (const concern of checks.check(fact)) raise(fact, concern);
    }
  }
}

async function reviewAccounts(review: Review, runs: Runs, margin: MarginDay): Promise<void> {
  const { date, filter, reference, limits, raise } = review;
  const positionLimits = new PositionLimits(date, reference, limits);
  for await (const accounts of accountsAtRisk(runs, margin, filter)) {
    for (const { member, account, holdings, concerns } of accounts) {
      for (const holding of holdings) {
        const concern = positionLimits.check({ member, account }, holding);
        if (concern) raise({ member, account, ticker: holding.ticker }, concern);
      }
      for (const concern of concerns) raise({ member, account, ticker: concern.ticker }, concern);
    }
  }
}

async function reviewLapses({ view, date, filter, reference, raise }: Review, runs: Runs): Promise<void> {
  const ending = Object.keys(runs.tickers(date) ?? {})
    .map(seriesOf)
    .flatMap((series) => (series.kind === 'option' ? new OptionDay(series, date, reference) : []))
    .filter(({ phase }) => phase === 'ending');
  if (ending.length === 0) return;

  // A correction reverses a lapse, so what stands is the sum.
  const lapses = new HolderMap<Holder & { lapsed: Map<string, number> }>();
  const query = { member: filter.member, account: filter.account, effective_date: date, kind: 'lapse' } as const;
  for await (const entries of ledger(view, query)) {
    for (const { member, account, ticker, quantity } of entries) {
      const { lapsed } =
        lapses.get(member, account) ?? lapses.set(member, account, { member, account, lapsed: new Map() });
      lapsed.set(ticker, (lapsed.get(ticker) ?? 0) - quantity);
    }
  }
  const days = new Map(ending.map((day) => [day.series.ticker, day]));
  for (const { member, account, lapsed } of lapses.sorted()) {
    for (const [ticker, quantity] of lapsed) {
      const day = days.get(ticker);
      if (day && quantity !== 0) raise({ member, account, ticker }, checkLapse(day, quantity));
    }
  }
}

/** By day: the market, the trades, the accounts, then the lapses. With no period, from the last close on. */
export async function alerts(view: View, query: AlertsQuery): Promise<Alert[]> {
  const { journal, projections, last } = view;
  const hasPeriod = (query.date ?? query.from ?? query.to) !== undefined;
  const bounds = boundsOf(hasPeriod ? query : { from: last?.date });
  const runs = new Runs(projections, await closesIn(view, { from: bounds.from }));
  const references = await References.load(journal);
  const limits = await journal.inForce('LimitSet');
  const marginOn = await loadMargins(journal, references.notices, query);
  const ofTheMarket = (query.member ?? query.account) === undefined;

  const found: Alert[] = [];
  for await (const [date, prices] of daysToReview(journal, bounds, runs.days, ofTheMarket)) {
    const raise: Review['raise'] = (subject, concern) => {
      const { member = null, account = null, ticker = null, trade_id = null } = subject;
      // An account's margin has no ticker, and stands for every ticker that the account holds.
      if (!concern || (ticker !== null && ticker !== (query.ticker ?? ticker))) return;
      found.push({ date, kind: concern.kind, member, account, ticker, trade_id, message: concern.message });
    };
    const reference = await references.on(date, runs.closes);
    const review = { view, date, filter: query, reference, limits, raise };

    for (const price of prices) for (const concern of checkSettlement(price, reference)) raise(price, concern);
    await reviewTrades(review);
    if (runs.about(date).length === 0) continue;
    await reviewAccounts(review, runs, marginOn(date));
    await reviewLapses(review, runs);
  }
  return found;
}
