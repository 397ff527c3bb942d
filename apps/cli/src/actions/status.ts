import type { Status } from '@ajuste/book';
import { readingBook } from '../book';
import type { BookOptions, ReportOptions } from '../options';
import { columnsOf, printProseOrRows } from '../report';
import { counted } from '../terminal';
import { obstacleLines } from '../text/obstacles';

const COLUMNS = columnsOf({
  last_close: 'date',
  next_session: 'date',
  last_price_date: 'date',
  late_facts: 'count',
  missing: 'text',
  objections: 'text',
  records: 'count',
  digest: 'text',
  book: 'text',
});

function statusLines(status: Status): string[] {
  const { last_close, next_session, last_price_date, late_facts, digest } = status;
  const obstacles = obstacleLines(status);
  const readiness = obstacles.length > 0 ? 'cannot be closed yet' : 'ready to close';
  return [
    `Last close:    ${last_close ?? 'none'}`,
    `Last prices:   ${last_price_date ?? 'none'}`,
    `Latest digest: ${digest ?? 'none'}`,
    `Next session:  ${next_session ? `${next_session}, ${readiness}` : 'none until there is a trade or an opening position'}`,
    ...(late_facts > 0 ? [`Its close will also book ${counted(late_facts, 'late fact')}.`] : []),
    ...obstacles,
  ];
}

export function printStatus(options: BookOptions & ReportOptions): Promise<void> {
  return readingBook(options, async (book) => {
    const status = await book.status();
    await printProseOrRows(options, statusLines(status), COLUMNS, [status]);
  });
}
