import type { Book } from '@ajuste/book';
import { addDays, type Day } from '@ajuste/calendar';
import { COLUMNS } from '@ajuste/formats';
import { withBook } from '../book';
import { FAILED } from '../failure';
import { printReport, remark } from '../report';
import { tell } from '../terminal';
import { obstacleLines } from '../text/obstacles';
import { close, printCash, type CloseOptions } from './close';
import { record, type ImportOptions } from './import';

type RunOptions = ImportOptions & CloseOptions;

/** A forgotten price file must not pass for a quiet day. */
async function warnOfWaitingTrades(book: Book, lastPrices: Day): Promise<void> {
  for await (const [trade] of book.facts({ type: 'TradeExecuted', from: addDays(lastPrices, 1) })) {
    if (trade) return tell(`Warning: the trades of ${String(trade.fact.date)} wait for that session's prices.`);
  }
}

async function reportNoClose(book: Book, options: RunOptions): Promise<void> {
  const [last] = await book.sessions({ last: 1 });
  if (last) {
    remark(options, `No new session has prices. This is the statement of the last close, ${last.date}, again.`);
    return printReport(options, COLUMNS.statement, book.statement({ date: last.date }));
  }
  const status = await book.status();
  await printCash(options, []);
  if (status.next_session === null)
    return remark(options, 'Nothing to close: the book has no trade or opening position.');
  const byHand = `To close it without them, run "ajuste close ${status.next_session}".`;
  const obstacles = obstacleLines(status);
  tell(`Nothing was closed: there are no prices of ${status.next_session}.`, obstacles.length > 0 ? obstacles : byHand);
  process.exitCode = FAILED;
}

export function runDay(files: readonly string[], options: RunOptions): Promise<void> {
  return withBook(options, async (book) => {
    await record(book, files, options);
    const lastPrices = await book.lastPriceDate();
    if (lastPrices === null || (await close(book, lastPrices, options)) !== 'done') await reportNoClose(book, options);
    if (lastPrices !== null && process.exitCode !== FAILED) await warnOfWaitingTrades(book, lastPrices);
  });
}
