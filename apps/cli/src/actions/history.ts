import type { HistoryItem, HistoryQuery } from '@ajuste/book';
import { seriesOf } from '@ajuste/contracts';
import { readingBook } from '../book';
import type { BookOptions, ReportOptions } from '../options';
import { columnsOf, printProseOrRows } from '../report';
import { tell } from '../terminal';
import { kindText } from '../text/entries';
import { factOrigin, factText } from '../text/facts';

/** A row is a fact or an entry, and leaves the other's columns empty. */
const COLUMNS = columnsOf({
  fact_id: 'count',
  type: 'text',
  fact: 'text',
  replaces: 'count',
  by: 'text',
  at: 'text',
  file: 'text',
  line: 'count',
  reason: 'text',
  entry_id: 'text',
  date: 'date',
  effective_date: 'date',
  kind: 'text',
  quantity: 'count',
  price: 'decimal',
  amount: 'decimal',
  reverses: 'text',
});

function itemLines({ fact, entry }: HistoryItem): string[] {
  if (fact) return [factText(fact), `  ${factOrigin(fact)}`];
  const figures = `${String(entry.quantity).padStart(7)} ${entry.amount.padStart(14)}`;
  return [`    ${entry.date}  ${kindText(entry).padEnd(28)}${figures}  ${entry.entry_id}`];
}

export function printHistory(options: BookOptions & ReportOptions & HistoryQuery): Promise<void> {
  const { member, account } = options;
  const { ticker } = seriesOf(options.ticker);
  return readingBook(options, async (book) => {
    const items = await book.history({ member, account, ticker });
    if (items.length === 0) tell(`The book has nothing on ${ticker} for member ${member}, account ${account}.`);
    const rows = items.map(({ fact, entry }) => fact ?? entry);
    await printProseOrRows(options, items.flatMap(itemLines), COLUMNS, rows);
  });
}
