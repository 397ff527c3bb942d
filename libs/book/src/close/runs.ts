import type { Day } from '@ajuste/calendar';
import type { Holder } from '@ajuste/positions';
import type { AccountDay, ProjectionReader, Run, RunSummary, Scope, SessionSummary } from '../ports';
import { join, type Chunks } from './streams';

/** The later row for an account replaces the earlier. */
export function overlay(earlier: Chunks<AccountDay>, later: Chunks<AccountDay>): Chunks<AccountDay> {
  return join(earlier, later, (before, after) => after ?? before);
}

/** What a span of closes booked about each session: the session's own run, then its corrections. */
export class Runs {
  readonly #bySession = new Map<Day, (Run & RunSummary)[]>();
  /** The sessions that have runs, in order. */
  readonly days: readonly Day[];

  constructor(
    readonly projections: ProjectionReader,
    readonly closes: readonly SessionSummary[],
  ) {
    for (const { date, runs } of closes) {
      for (const run of runs)
        this.#bySession.set(run.effective_date, [...this.about(run.effective_date), { date, ...run }]);
    }
    this.days = [...this.#bySession.keys()].sort();
  }

  /** All that the closes up to `asOf` booked about `day`, the session before it and those after. */
  static async around(projections: ProjectionReader, day: Day, asOf: Day): Promise<Runs> {
    const [before] = (await projections.sessions({ to: day < asOf ? day : asOf, last: 2 }))
      .filter(({ date }) => date < day)
      .slice(-1);
    return new Runs(projections, await projections.sessions({ from: before?.date, to: asOf }));
  }

  about(day: Day): readonly (Run & RunSummary)[] {
    return this.#bySession.get(day) ?? [];
  }

  dayBefore(day: Day): Day | undefined {
    return this.days.findLast((other) => other < day);
  }

  tickers(day: Day): RunSummary['tickers'] | undefined {
    return this.about(day).at(-1)?.tickers;
  }

  /** Each account's holdings and facts on the day, as last booked. */
  accounts(day: Day | undefined, scope: Scope = {}, from?: Holder): Chunks<AccountDay> {
    const runs = day === undefined ? [] : this.about(day);
    const [first = [], ...later] = runs.map(({ date, effective_date }): Chunks<AccountDay> =>
      this.projections.accounts({ date, effective_date }, scope, from),
    );
    return later.reduce(overlay, first);
  }
}
