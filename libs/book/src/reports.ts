import type { Day, Problem } from '@ajuste/calendar';
import type { Need } from '@ajuste/contracts';
import type { Counterparty, Entry, FactType, Holder } from '@ajuste/positions';

// What a book is asked, and what it answers. Answers are plain JSON: decimals are text and counts are numbers.

export interface Filter {
  readonly member?: string;
  readonly account?: string;
  readonly ticker?: string;
}

/** Selects by the session that booked. `date` is one session; `from` and `to` include their ends. */
export interface Period {
  readonly date?: Day;
  readonly from?: Day;
  readonly to?: Day;
}

export interface PositionsQuery extends Filter {
  /** The last close by default, or the close of `as_of`. A day without a session has the positions of the one before. */
  readonly date?: Day;
  /** As they were known at the last close up to this day. */
  readonly as_of?: Day;
  /** Starts after this row. */
  readonly after?: Holder & { readonly ticker: string };
}

export interface Position {
  readonly date: Day;
  readonly member: string;
  readonly account: string;
  readonly ticker: string;
  /** Positive is long PU, which is sold in rate. For contracts not quoted in rate, positive is bought. */
  readonly quantity: number;
  /** The settlement price. An option has none. */
  readonly price: string | null;
}

export interface LedgerQuery extends Filter, Period {
  readonly effective_date?: Day;
  readonly kind?: Entry['kind'];
  /** Starts after this entry. */
  readonly after?: Pick<Entry, 'date' | 'effective_date' | 'member' | 'sequence'>;
}

export interface StatementQuery extends Filter, Period {
  readonly by?: 'member' | 'account';
}

export interface StatementRow {
  readonly pay_date: Day;
  readonly member: string;
  /** Only by account. */
  readonly account?: string;
  readonly counterparty: Counterparty;
  readonly amount: string;
}

/** A fact of the log, and where it came from. */
export interface FactRecord {
  /** Its record's position times 10,000, plus its row there. */
  readonly fact_id: number;
  readonly type: string;
  /** Its fields, with `status` if it is a withdrawal. */
  readonly fact: Readonly<Record<string, unknown>>;
  /** The id of the version that it revises or withdraws. */
  readonly replaces: number | null;
  readonly by: string;
  /** When it was recorded, in UTC. */
  readonly at: string;
  readonly file: string | null;
  readonly line: number | null;
  readonly reason: string | null;
}

/** One record of the log. */
export interface TrailRow {
  readonly position: number;
  readonly type: string;
  /** How many facts it holds. */
  readonly count: number;
  readonly by: string;
  readonly at: string;
  readonly file: string | null;
  readonly reason: string | null;
  readonly digest: string;
}

export interface FactsQuery extends Filter, Period {
  readonly type: FactType;
  /** For rates. */
  readonly index?: string;
  /** Starts after the fact with this id. */
  readonly after?: number;
}

export interface RecordOptions {
  /** Who sends the facts. */
  readonly by: string;
  /** Takes a conflicting value as a revision. It needs `reason`. */
  readonly revise?: boolean;
  readonly reason?: string;
  /** Keeps nothing, and works out what the facts would move in closed sessions. */
  readonly dryRun?: boolean;
  readonly onProgress?: (progress: Progress) => void;
}

export interface Progress {
  readonly unit: 'facts' | 'sessions' | 'records';
  readonly done: number;
  readonly total?: number;
}

export interface SourceReport {
  readonly file: string;
  /** Revisions and withdrawals are among the new. */
  readonly new: number;
  readonly repeats: number;
  readonly revised: number;
  readonly cancelled: number;
  readonly skipped: number;
}

/** What the next close would book for an account, on top of that session's own entries. */
export interface Movement extends Holder {
  readonly entries: number;
  readonly amount: string;
}

/** Why a session cannot be closed yet. */
export interface Obstacles {
  readonly date: Day;
  readonly missing: readonly MissingInput[];
  /** Facts that cannot be booked as they stand. Each can be revised or withdrawn. */
  readonly objections: readonly Objection[];
}

export interface MissingInput extends Need {
  /** Where it is published. */
  readonly source: string;
}

export interface Objection {
  readonly cause: string;
  readonly fact: FactRecord;
}

export interface ImportReport {
  readonly files: readonly SourceReport[];
  /** Of the new facts, those that concern a closed session. */
  readonly late: number;
  readonly warnings: readonly Problem[];
  /** Only from a dry run. */
  readonly movements?: readonly Movement[];
  /** Only from a dry run: what would keep the next close from booking the corrections. */
  readonly obstacles?: Obstacles;
}

/** Facts as JSON from one sender, each to be taken or refused on its own. */
export interface Submission {
  readonly by: string;
  /** Recorded in place of a file's name. */
  readonly source: string;
  readonly facts: readonly unknown[];
}

export interface Outcome {
  readonly result: 'new' | 'repeat' | 'conflict' | 'invalid';
  /** For a conflict or an invalid fact, why; for a repeat, perhaps a warning. */
  readonly problems: readonly Problem[];
}

export interface CloseOptions {
  readonly by: string;
  /** Keeps nothing. */
  readonly dryRun?: boolean;
  /** Allows a date after today in São Paulo. */
  readonly allowFuture?: boolean;
  readonly onProgress?: (progress: Progress) => void;
}

export interface ClosedSession {
  readonly date: Day;
  readonly entries: number;
  /** The earlier sessions that it corrected. */
  readonly corrected: readonly Day[];
  readonly digest: string;
}

export interface CloseReport {
  readonly closed: readonly ClosedSession[];
  /** The cash of those sessions, by member. */
  readonly statement: readonly StatementRow[];
  /** Set if it stopped before the date asked for. The sessions before stay closed. */
  readonly stopped?: Obstacles;
}

export interface Status {
  /** The digest of the log's first record, which names the book. Null while it is empty. */
  readonly book: string | null;
  readonly records: number;
  readonly digest: string | null;
  readonly last_close: Day | null;
  /** Null until the book has a trade or an opening position. */
  readonly next_session: Day | null;
  readonly last_price_date: Day | null;
  /** Facts about closed sessions that came after the last close. */
  readonly late_facts: number;
  /** What the next close still lacks. */
  readonly missing: readonly MissingInput[];
  readonly objections: readonly Objection[];
}

export interface Explanation {
  readonly entry: Entry;
  readonly formula: string;
  /** `fact` is null for a term of the contract, a day count or the position itself. */
  readonly inputs: readonly { readonly name: string; readonly value: string; readonly fact: FactRecord | null }[];
  readonly steps: readonly {
    readonly name: string;
    readonly formula: string;
    /** Before rounding, to at most 20 decimals. */
    readonly exact: string;
    readonly rounding: string | null;
    readonly value: string;
  }[];
  /** The account's own facts behind the entry: its trade, allocation, transfer or notice. */
  readonly facts: readonly FactRecord[];
  /** For a correction, the late facts that brought it about. */
  readonly causes: readonly FactRecord[];
  /** The id of the entry that later undid this one. */
  readonly reversed_by: string | null;
}

export interface HistoryQuery extends Holder {
  readonly ticker: string;
}

/** One step in a position's story: a fact that came, or an entry that a close booked. In the order of the log. */
export type HistoryItem =
  { readonly fact: FactRecord; readonly entry?: undefined } | { readonly entry: Entry; readonly fact?: undefined };

export interface VerifyOptions {
  /** A digest kept elsewhere. The chain must pass through it. */
  readonly digest?: string;
  readonly onProgress?: (progress: Progress) => void;
}

export interface Verification {
  readonly ok: boolean;
  readonly records: number;
  readonly facts: number;
  readonly sessions: number;
  readonly entries: number;
  /** The latest digest, which covers all before it. */
  readonly digest: string | null;
  /** The first place that differs. */
  readonly difference: {
    readonly where: 'log' | 'projections' | 'digest';
    readonly session: Day | null;
    readonly record: number | null;
    readonly cause: string;
  } | null;
}

/** What `rebuild`, `export` and `restore` went through. */
export interface LogTotals {
  readonly records: number;
  readonly facts: number;
  readonly sessions: number;
  readonly digest: string | null;
}

export type CheckStatus = 'match' | 'differs' | 'unchecked';

export interface Check {
  readonly date: Day;
  /** Only for B3's positions. */
  readonly member?: string;
  readonly account?: string;
  readonly ticker: string;
  readonly field: string;
  readonly published: string | null;
  readonly computed: string | null;
  readonly status: CheckStatus;
  /** Why it is unchecked. */
  readonly note: string | null;
}

export interface DayQuery extends Filter {
  /** The last close by default. */
  readonly date?: Day;
}

export interface MarginRow extends Holder {
  readonly date: Day;
  readonly due_date: Day;
  readonly required: string;
  /** The collateral that counts. */
  readonly posted: string;
  /** Posted, but of a kind that the account's contracts do not accept. */
  readonly ineligible: string;
  readonly call: string;
}

export interface Alert {
  readonly date: Day;
  readonly kind: string;
  /** Null for an alert about the market. */
  readonly member: string | null;
  readonly account: string | null;
  readonly ticker: string | null;
  readonly trade_id: string | null;
  readonly message: string;
}

export type AlertsQuery = Filter & Period;
