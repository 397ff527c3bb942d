import { existsSync } from 'node:fs';
import type { Calendar } from '@ajuste/calendar';
import { quote, type QuoteRequest } from '@ajuste/contracts';
import { COLUMNS } from '@ajuste/formats';
import type { BookOptions, ReportOptions } from '../options';
import { printReport } from '../report';

/** The stores are slow to load, so they are left alone where there can be no book. */
async function calendarOfBook(options: BookOptions): Promise<Calendar | undefined> {
  if (options.logUrl === undefined && !existsSync(options.data)) return undefined;
  const { withBook } = await import('../book');
  return withBook(options, (book) => book.calendar());
}

export async function printQuote(
  ticker: string,
  options: BookOptions & ReportOptions & Omit<QuoteRequest, 'ticker'>,
): Promise<void> {
  const { date, rate, pu } = options;
  await printReport(options, COLUMNS.quote, [[quote({ ticker, date, rate, pu }, await calendarOfBook(options))]]);
}
