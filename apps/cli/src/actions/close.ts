import type { Book, ClosedSession, StatementRow } from '@ajuste/book';
import type { Day } from '@ajuste/calendar';
import { COLUMNS } from '@ajuste/formats';
import { refuseNoBook, withBook } from '../book';
import { FAILED } from '../failure';
import type { BookOptions, ReportOptions } from '../options';
import { withProgress } from '../progress';
import { isForProgram, printReport, remark } from '../report';
import { counted, tell } from '../terminal';
import { obstacleLines } from '../text/obstacles';

export interface CloseOptions extends BookOptions, ReportOptions {
  readonly by: string;
  readonly dryRun?: boolean;
  readonly allowFuture?: boolean;
}

function span(days: readonly Day[]): string {
  return days.length > 1 ? `${counted(days.length, 'session')}, ${days[0]} to ${days.at(-1)}` : `${days[0]}`;
}

function closedLine(closed: readonly ClosedSession[], dryRun = false): string {
  const entries = closed.reduce((sum, session) => sum + session.entries, 0);
  const corrected = [...new Set(closed.flatMap((session) => session.corrected))].sort();
  return (
    `${dryRun ? 'Would close' : 'Closed'} ${span(closed.map(({ date }) => date))}: ${counted(entries, 'entry', 'entries')}` +
    `${corrected.length > 0 ? `, with corrections to ${span(corrected)}` : ''}.`
  );
}

export async function printCash(options: ReportOptions, statement: readonly StatementRow[]): Promise<void> {
  if (statement.length > 0 || isForProgram(options)) await printReport(options, COLUMNS.statement, [statement]);
}

/** Closes, and prints what was closed and why it stopped. If there was nothing to close, it prints nothing. */
export async function close(book: Book, until: Day, options: CloseOptions): Promise<'done' | 'nothing to close'> {
  const { by, dryRun, allowFuture } = options;
  const { closed, statement, stopped } = await withProgress('Closing', (onProgress) =>
    book.closeSessions(until, { by, dryRun, allowFuture, onProgress }),
  );
  if (closed.length === 0 && !stopped) return 'nothing to close';
  if (closed.length > 0) remark(options, closedLine(closed, dryRun));
  await printCash(options, statement);
  if (dryRun) remark(options, 'This was a dry run: nothing was kept.');
  if (stopped) {
    tell(`Cannot close ${stopped.date} yet.`, obstacleLines(stopped));
    process.exitCode = FAILED;
  }
  return 'done';
}

export function closeUpTo(until: Day, options: CloseOptions): Promise<void> {
  return withBook(options, async (book) => {
    refuseNoBook(options, await book.head());
    if ((await close(book, until, options)) === 'done') return;
    const [last] = await book.sessions({ last: 1 });
    const why = last ? `the last close is ${last.date}` : `the book has no trade or opening position up to ${until}`;
    remark(options, `Nothing to close: ${why}.`);
    await printCash(options, []);
  });
}
