// The package's entry point. All that it exports is promised to keep working, so it stays small.
import type {
  Book as UseCases,
  CloseReport,
  Explanation,
  ImportReport,
  LedgerQuery,
  Position,
  PositionsQuery,
  StatementQuery,
  StatementRow,
  Status,
  Verification,
} from '@ajuste/book';
import { Calendar as FullCalendar, type Day } from '@ajuste/calendar';
import { quote as quoteOn, type Quote, type QuoteRequest } from '@ajuste/contracts';
import type { Entry } from '@ajuste/positions';
import type { OpenOptions } from './open-book';

export { Refusal, type Day, type Problem, type RefusalCode } from '@ajuste/calendar';
export type { CloseReport, Entry, Explanation, ImportReport, LedgerQuery, OpenOptions, Position, PositionsQuery };
export type { Quote, QuoteRequest, StatementQuery, StatementRow, Status, Verification };

/** Days are `YYYY-MM-DD`, from 2000 to 2099. */
export interface Calendar {
  /** Whether the day counts interest. */
  isBusinessDay(day: Day): boolean;
  /** Whether B3 trades, adjusts and pays on the day. */
  isSession(day: Day): boolean;
  /** Business days from `from`, included, to `to`, excluded. */
  businessDays(from: Day, to: Day): number;
  nextBusinessDay(day: Day): Day;
  previousBusinessDay(day: Day): Day;
  nextSession(day: Day): Day;
  previousSession(day: Day): Day;
  /** The calendar without the holidays that were announced after the day. A trade's PU counts with that of its date. */
  asKnownOn(day: Day): Calendar;
}

/** Brazil's business days and B3's sessions, by rule. */
export const calendar: Calendar = new FullCalendar();

/** A future's dates, with the PU of a rate or the rate of a PU. */
export function quote(request: QuoteRequest): Quote {
  return quoteOn(request);
}

/** A fact as in JSON Lines: a `type` and its fields, with decimals as text. */
export interface Fact {
  readonly type: string;
  readonly [field: string]: unknown;
}

export interface RecordOptions {
  /** Who sends the facts. The log keeps it. */
  readonly by: string;
  /** Takes a conflicting value as a revision. It needs `reason`. */
  readonly revise?: boolean;
  readonly reason?: string;
  /** Keeps nothing, and reports what the facts would move in closed sessions. */
  readonly dryRun?: boolean;
}

export interface ImportOptions extends RecordOptions {
  /** For a file that has no date inside or in its name. */
  readonly date?: Day;
  /** For a series that does not name itself. */
  readonly index?: string;
}

export interface CloseOptions {
  readonly by: string;
  readonly dryRun?: boolean;
  /** Allows a date after today in São Paulo. */
  readonly allowFuture?: boolean;
}

/** What the user can act on is thrown as a `Refusal`. */
export interface Book {
  /** Records all the facts or none. In a refusal's problems, `line` counts them from 1. */
  record(facts: readonly Fact[], options: RecordOptions): Promise<ImportReport>;
  /** Records all the files or none. Each is known by its content, as by `ajuste import`. */
  importFiles(paths: readonly string[], options: ImportOptions): Promise<ImportReport>;
  /** Closes every open session up to the day. If one lacks an input, the report's `stopped` lists all that it lacks. */
  closeSessions(until: Day, options: CloseOptions): Promise<CloseReport>;
  status(): Promise<Status>;
  positions(query?: PositionsQuery): AsyncIterable<Position>;
  ledger(query?: LedgerQuery): AsyncIterable<Entry>;
  statement(query?: StatementQuery): AsyncIterable<StatementRow>;
  explain(entryId: string): Promise<Explanation>;
  /** With a digest kept elsewhere, also checks that the log passes through it. */
  verify(options?: { readonly digest?: string }): Promise<Verification>;
  /** Closes the connections to the stores. */
  dispose(): Promise<void>;
}

async function* rowsOf<Row>(chunks: AsyncIterable<readonly Row[]>): AsyncGenerator<Row> {
  for await (const chunk of chunks) yield* chunk;
}

/** Opens a book, which may be empty. The stores load only now, so that calendars and quotes stay light. */
export async function openBook(options: OpenOptions): Promise<Book> {
  const book: UseCases = await (await import('./open-book')).openBook(options);
  return {
    async record(facts, recordOptions) {
      const { sourceOf } = await import('@ajuste/positions');
      return book.record([sourceOf('facts', facts)], recordOptions);
    },
    async importFiles(paths, { date, index, ...recordOptions }) {
      const { readFacts } = await import('@ajuste/formats');
      return book.record(
        paths.map((path) => readFacts(path, { date, index })),
        recordOptions,
      );
    },
    closeSessions: (until, closeOptions) => book.closeSessions(until, closeOptions),
    status: () => book.status(),
    positions: (query) => rowsOf(book.positions(query)),
    ledger: (query) => rowsOf(book.ledger(query)),
    statement: (query) => rowsOf(book.statement(query)),
    explain: (entryId) => book.explain(entryId),
    verify: (verifyOptions) => book.verify(verifyOptions),
    dispose: () => book.dispose(),
  };
}
