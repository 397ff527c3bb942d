import type { Book, Filter, Period, Position } from '@ajuste/book';
import type { Day } from '@ajuste/calendar';
import { seriesOf } from '@ajuste/contracts';
import { COLUMNS, type Column } from '@ajuste/formats';
import { readingBook } from '../book';
import type { BookOptions, ReportOptions } from '../options';
import { formatOf, mapRows, printReport, type Batches } from '../report';
import { tell } from '../terminal';
import { kindText } from '../text/entries';

export type QueryOptions = BookOptions & ReportOptions & Filter & Period;

/** The book's query alone, without the options of the command. A mistyped ticker is refused. */
export function queryOf({ member, account, ticker, date, from, to }: QueryOptions): Filter & Period {
  return { member, account, ticker: ticker && seriesOf(ticker).ticker, date, from, to };
}

export function printQuery(
  options: QueryOptions,
  columns: readonly Column[],
  ask: (book: Book, query: Filter & Period) => Batches | Promise<Batches>,
): Promise<void> {
  const query = queryOf(options);
  return readingBook(options, async (book) => printReport(options, columns, await ask(book, query)));
}

function sideText({ ticker, quantity }: Position): string {
  if (!seriesOf(ticker).contract.inverted) return quantity > 0 ? 'bought' : 'sold';
  return quantity > 0 ? 'long PU, sold rate' : 'short PU, bought rate';
}

export function printPositions(options: QueryOptions & { readonly asOf?: Day }): Promise<void> {
  const positions = (book: Book, query: Filter): Batches<Position> => book.positions({ ...query, as_of: options.asOf });
  if (formatOf(options) !== 'table') return printQuery(options, COLUMNS.positions, positions);
  return printQuery(options, [...COLUMNS.positions, { name: 'side', type: 'text' }], (book, query) =>
    mapRows(positions(book, query), (position) => ({ ...position, side: sideText(position) })),
  );
}

/** A day without a close has no entries, which must not pass for a day on which nothing was due. */
async function warnOfNoClose(book: Book, { date, from }: Period): Promise<void> {
  const first = date ?? from;
  if (first === undefined || (await book.sessions({ from: first, to: date, last: 1 })).length > 0) return;
  const [last] = await book.sessions({ last: 1 });
  const asked = date === undefined ? `from ${first} on` : `of ${date}`;
  tell(`Warning: the book has no close ${asked}.${last ? ` Its last close is ${last.date}.` : ''}`);
}

/** What fits a screen. The id comes last, as it is long and there to be copied. */
const LEDGER_TABLE = 'date effective_date member account ticker kind quantity price amount entry_id'
  .split(' ')
  .flatMap((shown) => COLUMNS.ledger.filter(({ name }) => name === shown));

export function printLedger(options: QueryOptions & { readonly effectiveDate?: Day }): Promise<void> {
  const onScreen = formatOf(options) === 'table';
  return printQuery(options, onScreen ? LEDGER_TABLE : COLUMNS.ledger, async (book, query) => {
    await warnOfNoClose(book, query);
    const entries = book.ledger({ ...query, effective_date: options.effectiveDate });
    return onScreen ? mapRows(entries, (entry) => ({ ...entry, kind: kindText(entry) })) : entries;
  });
}

export function printStatement(options: QueryOptions & { readonly by: 'member' | 'account' }): Promise<void> {
  const { by } = options;
  const columns = by === 'account' ? COLUMNS.statementByAccount : COLUMNS.statement;
  return printQuery(options, columns, async (book, query) => {
    await warnOfNoClose(book, query);
    return book.statement({ ...query, by });
  });
}

export function printMargin(options: QueryOptions): Promise<void> {
  return printQuery(options, COLUMNS.margin, async (book, query) => [await book.margin(query)]);
}

export function printAlerts(options: QueryOptions): Promise<void> {
  return printQuery(options, COLUMNS.alerts, async (book, query) => [await book.alerts(query)]);
}
