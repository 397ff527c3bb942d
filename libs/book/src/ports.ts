import type { Day } from '@ajuste/calendar';
import type { Cents } from '@ajuste/contracts';
import type { Counterparty, Entry, Holder, Holding } from '@ajuste/positions';

// What a book needs of its two stores. An adapter throws a `Refusal` for whatever the user can act on:
// `unavailable` (no server, a full disk), `damaged`, `incompatible` (a newer format) and `busy`.

/** The version of all that a book stores and exports. */
export const FORMAT_VERSION = 1;

/** No record's body is longer, in UTF-8 bytes, so one always fits an append or a message. */
export const MAX_RECORD_BYTES = 512 * 1024;

/** A batch of facts of one type from one source. The log keeps it byte for byte and never looks inside. */
export interface LogRecord {
  /** From 1, without gaps. */
  readonly position: number;
  /** The type of its facts, such as `TradeExecuted`. */
  readonly type: string;
  /** Canonical JSON. */
  readonly body: string;
  /** SHA-256 of the body, in hex. The body holds the previous record's digest, which makes the chain. */
  readonly digest: string;
}

export interface LogReader {
  /** The last record's position and digest, or nothing in an empty log. */
  head(): Promise<Pick<LogRecord, 'position' | 'digest'> | undefined>;
  /** The records from `from` to `to`, both included, in order. It ends early at the log's end. */
  read(from: number, to: number): AsyncIterable<LogRecord>;
}

export interface Log extends LogReader {
  /**
   * Adds all the records or none, and answers once they are durable. No reader ever sees a part of them.
   * If the log's last position is not `after` it adds nothing and throws a `busy` refusal.
   * If `records` throws, it adds nothing and throws that error.
   */
  append(after: number, records: Iterable<LogRecord> | AsyncIterable<LogRecord>): Promise<void>;
  close(): Promise<void>;
}

/** How far into which book's log the projections are. */
export interface Checkpoint {
  /** The digest of the log's first record. */
  readonly book: string;
  readonly position: number;
  readonly digest: string;
}

/** What one record of the log holds, so that a reader fetches only the records that it needs. */
export interface CatalogRow {
  readonly position: number;
  /** Such as `TradeExecuted/2021-09-22`. */
  readonly stream: string;
  readonly count: number;
  /** The span of the days from which its facts count; null where none moves an entry. */
  readonly from: Day | null;
  readonly to: Day | null;
  /** The ids of the earlier facts that its facts revise or withdraw. */
  readonly replaces: readonly number[];
}

/** What one close booked about one session. Where the dates differ it is a correction. A run never changes. */
export interface Run {
  readonly date: Day;
  readonly effective_date: Day;
}

/** The net of a run's entries. A counterparty with no entry is left out. */
export type Cash = Partial<Record<Counterparty, Cents>>;

/** One account in one run. A later run about the same session replaces its holdings and facts, and adds to its cash. */
export interface AccountDay extends Holder {
  /** At the session's close, by ticker. One that the account held or dealt in and ended flat in has quantity 0. */
  readonly holdings: readonly Holding[];
  /** The ids of the account's own facts of that session. */
  readonly facts: readonly number[];
  readonly cash: Cash;
}

/** Consecutive lines of one member in one run, in their canonical text. `entriesOf` and `accountsOf` read them. */
export interface Page extends Run {
  readonly member: string;
  /** The account of the first line. An account's entries may span pages. */
  readonly account: string;
  readonly text: string;
}

export interface EntryPage extends Page {
  readonly pay_date: Day;
  /** That of the first entry. */
  readonly sequence: number;
}

export interface RunSummary {
  readonly effective_date: Day;
  /** Every ticker held or dealt in on that session, as this close knew it. */
  readonly tickers: Readonly<Record<string, { readonly price: string | null; readonly fingerprint: string }>>;
}

export interface MemberSummary {
  readonly member: string;
  /** Of the member's whole ledger so far. */
  readonly last_sequence: number;
  /** What this close booked. Amounts are reais with two decimals. */
  readonly entry_count: number;
  readonly cash: Partial<Record<Counterparty, string>>;
}

/** A close, as plain JSON. */
export interface SessionSummary {
  readonly date: Day;
  readonly pay_date: Day;
  /** The last record of the log that the close knew. */
  readonly covers: number;
  /** The position and digest of its `SessionClosed` record. */
  readonly position: number;
  readonly digest: string;
  readonly rules: number;
  readonly positions_digest: string;
  /** By effective date, so the session's own run is last. */
  readonly runs: readonly RunSummary[];
  /** Every member that has ever had an entry, in order. */
  readonly members: readonly MemberSummary[];
}

export interface Scope {
  readonly member?: string;
  readonly account?: string;
}

/** Text is ordered by code point throughout. A stream yields chunks that are small and never empty. */
export interface ProjectionReader {
  checkpoint(): Promise<Checkpoint | undefined>;
  /** The rows whose stream starts with `prefix` and whose position is above `after`, by position. */
  catalog(prefix: string, after?: number): Promise<CatalogRow[]>;
  /** The key hashes of each of one stream's records above `after`, by position. */
  keyHashes(stream: string, after?: number): Promise<{ position: number; hashes: Uint32Array }[]>;
  /** Closes by date, both ends included. With `last`, only that many from the end. */
  sessions(range?: { from?: Day; to?: Day; last?: number }): Promise<SessionSummary[]>;
  /** By member and account, from the account `from` on. */
  accounts(run: Run, scope: Scope, from?: Holder): AsyncIterable<AccountDay[]>;
  /** By member and sequence, which is also by account, from just after `after`. */
  entries(
    run: Run,
    scope: Scope & { readonly ticker?: string },
    after?: { readonly member: string; readonly sequence: number },
  ): AsyncIterable<Entry[]>;
  /** A run's pages of accounts, then of entries, from a store that keeps them whole. They are quicker to compare. */
  pages?(run: Run): AsyncIterable<Page[]>;
}

/**
 * One transaction. Its own reads see its writes, and it may write while one of them is under way.
 * Other readers see all of it at `commit`, or none.
 */
export interface ProjectionWriter extends ProjectionReader {
  addCatalogRow(row: CatalogRow, keyHashes: Uint32Array): Promise<void>;
  addAccounts(page: Page): Promise<void>;
  addEntries(page: EntryPage): Promise<void>;
  addSession(summary: SessionSummary): Promise<void>;
  setCheckpoint(checkpoint: Checkpoint): Promise<void>;
  commit(): Promise<void>;
  /** Does nothing after a commit or a rollback, and never throws. */
  rollback(): Promise<void>;
}

export interface Projections extends ProjectionReader {
  /**
   * Takes the book's one writer's lock, and gives the function that frees it. The lock dies with its process.
   * It waits up to `waitMs` without blocking the event loop, then throws a `busy` refusal that names who holds it.
   */
  lock(holder: string, waitMs: number): Promise<() => Promise<void>>;
  /** Called under the lock. With `fresh` the transaction starts from an empty store, even if the old one is damaged. */
  begin(options?: { readonly fresh?: boolean }): Promise<ProjectionWriter>;
  close(): Promise<void>;
}

export interface Stores {
  readonly log: Log;
  readonly projections: Projections;
}

/** Makes empty stores for `verify` and `restore` to replay into. They are gone once closed, or if the process dies. */
export type ScratchStores = () => Promise<Stores>;
