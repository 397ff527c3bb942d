import type { Day } from '@ajuste/calendar';
import { HolderMap, type Findings, type Holder, type Rules, type SessionMarket } from '@ajuste/positions';
import { replacedOn } from '../log/account-facts';
import type { Journal } from '../log/journal';
import type { References } from '../log/references';
import { accountLine, positionsLine } from '../pages';
import type { AccountDay, ProjectionReader, RunSummary, Scope, SessionSummary } from '../ports';
import { corrections } from './differences';
import { lateFacts } from './late-facts';
import type { PageWriter } from './page-writer';
import { earliest, Reach } from './reach';
import { overlay, Runs } from './runs';
import { activityIn, assignmentsOf, hasOpenPosition, participant, tickersOf, type Participant } from './settling';
import { lookUp } from './streams';

/** What a close works with. */
export interface Workbench {
  readonly journal: Journal;
  readonly projections: ProjectionReader;
  readonly references: References;
  readonly rules: Rules;
  readonly writer: PageWriter;
  readonly findings: Findings;
  /** Told of each account that a correction moves. */
  readonly onCorrection?: (row: AccountDay, entries: number) => void;
}

/** One session as a correction left it. */
interface Corrected {
  readonly day: Day | undefined;
  /** The rows that replace the stored ones, in order. */
  readonly rows: readonly AccountDay[];
  /** The accounts whose open positions changed, and so must be replayed on the next session too. */
  readonly carried: readonly Holder[];
}

const stateLine = (row: Omit<AccountDay, 'cash'>): string => accountLine({ ...row, cash: {} });

/** Replays closed sessions for the accounts that late facts reach, and books what comes out differently. */
class Correction {
  readonly summaries: RunSummary[] = [];

  constructor(
    private readonly bench: Workbench,
    private readonly runs: Runs,
    private readonly reach: Reach,
    private readonly newRules: boolean,
  ) {}

  async replay(day: Day, previous: Corrected): Promise<Corrected> {
    const { bench, runs, reach } = this;
    const stored = runs.tickers(day);
    const late = await reach.on(day);
    const named = [...previous.carried, ...late.holders, ...reach.reclassified.filter(({ from }) => from <= day)];
    const marketMayHaveMoved = reach.marketFrom !== undefined && reach.marketFrom <= day;
    if (stored && named.length === 0 && !marketMayHaveMoved && !this.newRules) return { day, rows: [], carried: [] };

    const market = bench.rules.market(day, await bench.references.on(day, runs.closes));
    for (const ticker in stored) market.ticker(ticker);
    const moved = Object.entries(tickersOf(market)).filter(
      ([ticker, now]) => now.fingerprint !== stored?.[ticker]?.fingerprint,
    );
    const everyone = !stored || this.newRules || (market.assignsProRata() && named.length + moved.length > 0);
    const holders = await this.#reached(day, previous, named, everyone || new Set(moved.map(([ticker]) => ticker)));

    const corrected = await this.#settle(market, previous, holders, late.ids);
    if (corrected.rows.length > 0 || moved.length > 0)
      this.summaries.push({ effective_date: day, tickers: tickersOf(market) });
    // The next session was booked without this one, so even an account that is flat here may have a position there.
    return stored ? corrected : { ...corrected, carried: holders };
  }

  /** The accounts to replay: those named, and those that dealt in a ticker that moved, or else all. */
  async #reached(
    day: Day,
    previous: Corrected,
    named: readonly Holder[],
    tickers: Set<string> | true,
  ): Promise<Holder[]> {
    const holders = new HolderMap<Holder>();
    const add = ({ member, account }: Holder): Holder => holders.set(member, account, { member, account });
    named.forEach(add);
    if (tickers === true || tickers.size > 0) {
      for await (const rows of this.runs.accounts(day)) {
        rows
          .filter(({ holdings }) => tickers === true || holdings.some(({ ticker }) => tickers.has(ticker)))
          .forEach(add);
      }
    }
    if (tickers === true) {
      for await (const rows of overlay(this.runs.accounts(previous.day), [previous.rows]))
        rows.filter(hasOpenPosition).forEach(add);
    }
    return holders.sorted();
  }

  /** Each account with its position before the session, its facts now in force, and its stored row. */
  async #load(
    day: Day,
    previous: Corrected,
    holders: readonly Holder[],
    lateIds: readonly number[],
  ): Promise<(Participant & { old?: AccountDay })[]> {
    const { journal, findings } = this.bench;
    const revised = new HolderMap<AccountDay>();
    for (const row of previous.rows) revised.set(row.member, row.account, row);
    const [before, stored] = [previous.day, day].map((on) =>
      lookUp((scope) => this.runs.accounts(on, scope), holders.length),
    );

    const accounts = [];
    for (const holder of holders) {
      const held = revised.get(holder.member, holder.account) ?? (await before?.(holder))?.[0];
      accounts.push({ holder, held, old: (await stored?.(holder))?.[0] });
    }
    const replaced = await replacedOn(journal, day);
    const ids = [...lateIds, ...accounts.flatMap(({ old }) => old?.facts ?? [])].filter((id) => !replaced.has(id));
    const activities = activityIn(await journal.facts(ids), findings);
    return accounts.map(({ holder, held, old }) => ({
      ...participant(holder, held, activities.get(holder.member, holder.account)),
      old,
    }));
  }

  async #settle(
    market: SessionMarket,
    previous: Corrected,
    holders: readonly Holder[],
    lateIds: readonly number[],
  ): Promise<Corrected> {
    const { projections, rules, writer, findings, onCorrection } = this.bench;
    const day = market.date;
    const accounts = await this.#load(day, previous, holders, lateIds);
    const assignments = await assignmentsOf(() => [accounts], market, rules, findings);
    const ledgers = this.runs
      .about(day)
      .map(({ date }) =>
        lookUp((scope: Scope) => projections.entries({ date, effective_date: day }, scope), holders.length),
      );

    const [rows, carried]: [AccountDay[], Holder[]] = [[], []];
    for (const account of accounts) {
      const { holder, facts } = account;
      const { holdings, postings } = rules.settleAccount(account, market, assignments, findings);
      const booked = (await Promise.all(ledgers.map((entriesOf) => entriesOf(holder)))).flat();
      const bookings = corrections(booked, postings);
      const state = { ...holder, holdings, facts };
      const old = account.old ?? { ...holder, holdings: [], facts: [], cash: {} };
      if (bookings.length === 0 && stateLine(state) === stateLine(old)) continue;

      const row = writer.add(day, state, bookings);
      await writer.flush();
      rows.push(row);
      if (positionsLine(row) !== positionsLine(old)) carried.push(holder);
      if (bookings.length > 0) onCorrection?.(row, bookings.length);
    }
    return { day, rows, carried };
  }
}

/**
 * Books what has changed about closed sessions since the last close. Only the accounts that a change reaches are
 * replayed, from the first day that it reaches. Gives the runs, and the last close's rows that they replace.
 */
export async function correct(
  bench: Workbench,
  last: SessionSummary,
): Promise<{ runs: RunSummary[]; rows: readonly AccountDay[] }> {
  const { journal, projections, references, rules } = bench;
  const reach = await Reach.of(await lateFacts(journal, last), journal);
  const newRules = rules.version !== last.rules;
  const general = newRules ? '' : earliest([reach.marketFrom, ...reach.reclassified.map(({ from }) => from)]);
  const reached = earliest([general, reach.accountsFrom]);
  if (reached === undefined) return { runs: [], rows: [] };

  const runs =
    reached < '2000'
      ? new Runs(projections, await projections.sessions({ to: last.date }))
      : await Runs.around(projections, reached, last.date);
  const { calendar } = references.notices;
  // Nothing before the book's first session can have moved, unless an account's own late fact starts it earlier.
  const bookStart = earliest([runs.days[0], reach.accountsFrom]) ?? last.date;
  const from = reached > bookStart ? reached : bookStart;
  const days = new Set(runs.days.filter((day) => day >= from));
  for (let day = calendar.sessionOnOrAfter(from); day <= last.date; day = calendar.nextSession(day)) days.add(day);

  const correction = new Correction(bench, runs, reach, newRules);
  let previous: Corrected = { day: runs.dayBefore(from), rows: [], carried: [] };
  for (const day of [...days].sort()) previous = await correction.replay(day, previous);
  return { runs: correction.summaries, rows: previous.rows };
}
