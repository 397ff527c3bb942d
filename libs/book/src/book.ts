import { dayInSaoPaulo, Refusal, type Calendar, type Day } from '@ajuste/calendar';
import { RULES, rulesOf, type Entry, type FactSource, type PublishedFile, type Rules } from '@ajuste/positions';
import { exportLog } from './audit/export';
import { restore } from './audit/restore';
import { verify } from './audit/verify';
import { closeSessions } from './close/close';
import { collect } from './close/streams';
import { lastPriceDate, statusOf } from './close/trial';
import { Keeper, refuseAnotherBook } from './keeper';
import { loadNotices } from './log/references';
import type { ScratchStores, SessionSummary, Stores } from './ports';
import { checkDay, checked } from './query/checks';
import { explain } from './query/explain';
import { facts, trail } from './query/facts';
import { history } from './query/history';
import { ledger } from './query/ledger';
import { awaitsCorrection, positions } from './query/positions';
import { reconcilePositions } from './query/reconcile-positions';
import { reconcilePrices } from './query/reconcile-prices';
import { statement, statementOf } from './query/statement';
import { checkSender, Recorder } from './record/recorder';
import type * as report from './reports';
import { alerts } from './risk/alerts';
import { margin } from './risk/margin';

export interface BookOptions {
  readonly scratch: ScratchStores;
  /** How long a writer waits for another. */
  readonly waitMs?: number;
  readonly onWarning?: (message: string) => void;
  /** Stamps records and says which day is today. No entry depends on it. */
  readonly now?: () => Date;
  /** Every version of the rules, oldest first. */
  readonly rules?: readonly Rules[];
}

const DEFAULT_WAIT_MS = 60_000;

type Progressing = Pick<report.VerifyOptions, 'onProgress'>;

/** Every use case of one book. What the user can act on is thrown as a `Refusal`. */
export class Book {
  readonly #stores: Stores;
  readonly #scratch: ScratchStores;
  readonly #keeper: Keeper;
  readonly #recorder: Recorder;
  readonly #warn: (message: string) => void;
  readonly #now: () => Date;
  readonly #allRules: readonly Rules[];
  readonly #rules: Rules;

  constructor(stores: Stores, options: BookOptions) {
    const { scratch, waitMs = DEFAULT_WAIT_MS, onWarning = () => {}, now = () => new Date(), rules = RULES } = options;
    this.#stores = stores;
    this.#scratch = scratch;
    this.#warn = onWarning;
    this.#now = now;
    this.#allRules = rules;
    this.#rules = rulesOf(rules, Math.max(...rules.map(({ version }) => version)));
    this.#keeper = new Keeper(stores, { rules, waitMs, onWarning });
    this.#recorder = new Recorder(this.#keeper, this.#rules, now);
  }

  /** Records all the sources or none. A refusal lists every bad line and conflict. */
  record(sources: readonly FactSource[], options: report.RecordOptions): Promise<report.ImportReport> {
    return this.#recorder.record(sources, options);
  }

  /** Takes or refuses each fact on its own, in one durable commit. */
  submit(submissions: readonly report.Submission[]): Promise<report.Outcome[][]> {
    return this.#recorder.submit(submissions);
  }

  /** Closes, in order, every open session up to `until`. It stops before one that lacks an input, and says why. */
  async closeSessions(until: Day, options: report.CloseOptions): Promise<report.CloseReport> {
    const [by, today] = [checkSender(options.by), dayInSaoPaulo(this.#now())];
    if (checkDay('The date', until) > today && !options.allowFuture) {
      throw new Refusal(
        `${until} is after today, ${today}, in São Paulo; allow a future date (--allow-future) to close it all the same`,
      );
    }
    if (!(await this.#stores.log.head())) return { closed: [], statement: [] };
    return this.#keeper.write(`a close by ${by}`, async (view) => {
      if (view.last) rulesOf(this.#allRules, view.last.rules);
      const { summaries, ...result } = await closeSessions(this.#keeper, view, until, {
        ...options,
        by,
        rules: this.#rules,
        now: this.#now,
      });
      const { calendar } = await loadNotices(view.journal);
      return { ...result, statement: await collect(statementOf(view.projections, summaries, calendar, {})) };
    });
  }

  /** The book's name, length and latest digest. */
  async head(): Promise<Pick<report.Status, 'book' | 'records' | 'digest'>> {
    const { checkpoint } = await this.#keeper.read();
    return { book: checkpoint?.book ?? null, records: checkpoint?.position ?? 0, digest: checkpoint?.digest ?? null };
  }

  /** How many records the projections are behind the log. Unlike any other read, it does not catch up. */
  async lag(): Promise<number> {
    const checkpoint = await this.#stores.projections.checkpoint();
    return ((await this.#stores.log.head())?.position ?? 0) - (checkpoint?.position ?? 0);
  }

  /** Tries the next close without booking it, and so takes about as long. */
  async status(): Promise<report.Status> {
    return statusOf(await this.#keeper.read(), this.#rules);
  }

  async lastPriceDate(): Promise<Day | null> {
    return lastPriceDate((await this.#keeper.read()).journal);
  }

  /** Closes by date, both ends included. With `last`, only that many from the end. */
  async sessions(range: { from?: Day; to?: Day; last?: number } = {}): Promise<SessionSummary[]> {
    return (await this.#keeper.read()).projections.sessions(checked(range));
  }

  /** The calendar with the book's declared and extraordinary holidays. */
  async calendar(): Promise<Calendar> {
    return (await loadNotices((await this.#keeper.read()).journal)).calendar;
  }

  async *positions(query: report.PositionsQuery = {}): AsyncGenerator<report.Position[]> {
    const [view, asked] = [await this.#keeper.read(), checked(query)];
    if (await awaitsCorrection(view, asked))
      this.#warn('These positions leave out late facts, which the next close will book.');
    yield* positions(view, asked);
  }

  /** By the session that booked, the session concerned, member and sequence. */
  async *ledger(query: report.LedgerQuery = {}): AsyncGenerator<Entry[]> {
    yield* ledger(await this.#keeper.read(), checked(query));
  }

  async *statement(query: report.StatementQuery = {}): AsyncGenerator<report.StatementRow[]> {
    yield* statement(await this.#keeper.read(), checked(query));
  }

  /** The facts of one type that are now in force. */
  async *facts(query: report.FactsQuery): AsyncGenerator<report.FactRecord[]> {
    yield* facts(await this.#keeper.read(), checked(query));
  }

  /** The log's records, newest first. */
  async trail(query: { before?: number; limit: number }): Promise<report.TrailRow[]> {
    return trail(await this.#keeper.read(), query);
  }

  async explain(entryId: string): Promise<report.Explanation> {
    return explain(await this.#keeper.read(), entryId, this.#allRules);
  }

  async history(query: report.HistoryQuery): Promise<report.HistoryItem[]> {
    return history(await this.#keeper.read(), checked(query));
  }

  /** Holds what B3 published against what the book works out. */
  async reconcile(file: PublishedFile): Promise<report.Check[]> {
    const view = await this.#keeper.read();
    return file.kind === 'prices' ? reconcilePrices(view, file.rows, this.#rules) : reconcilePositions(view, file.rows);
  }

  /** What each account owes on a session's closing positions, and the collateral that stands against it. */
  async margin(query: report.DayQuery = {}): Promise<report.MarginRow[]> {
    return margin(await this.#keeper.read(), checked(query));
  }

  /** Breaches and warnings, by the facts as now known. With no period, those of the last close and any day after. */
  async alerts(query: report.AlertsQuery = {}): Promise<report.Alert[]> {
    return alerts(await this.#keeper.read(), checked(query));
  }

  /** Replays the whole log, and holds it against its digests and the projections. It changes nothing. */
  verify(options: report.VerifyOptions = {}): Promise<report.Verification> {
    return verify(this.#stores, this.#scratch, { ...options, rules: this.#allRules });
  }

  /** Makes the projections again from the log. Readers see the old ones until it is done. */
  async rebuild({ onProgress }: Progressing = {}): Promise<report.LogTotals> {
    const { log, projections } = this.#stores;
    const checkpoint = await projections.checkpoint().catch((error: unknown) => {
      if (error instanceof Refusal && error.code === 'damaged') return undefined;
      throw error;
    });
    await refuseAnotherBook(log, checkpoint);
    if (!(await log.head())) return { records: 0, facts: 0, sessions: 0, digest: null };

    return this.#keeper.locked('a rebuild', async () =>
      this.#keeper.replayLog((await log.head())?.position ?? 0, { fresh: true, onProgress }),
    );
  }

  /** The whole log as chunks of JSON Lines. */
  exportLog(): AsyncGenerator<string, report.LogTotals> {
    return exportLog(this.#stores.log);
  }

  /** Fills an empty book from the lines of an export, whole or not at all. `file` names it in errors. */
  restore(lines: AsyncIterable<string>, file: string, { onProgress }: Progressing = {}): Promise<report.LogTotals> {
    return restore(this.#keeper, this.#scratch, lines, file, { rules: this.#allRules, onProgress });
  }

  /** Closes the connections to the stores. */
  async dispose(): Promise<void> {
    await Promise.all([this.#stores.log.close(), this.#stores.projections.close()]);
  }
}
