import assert from 'node:assert/strict';
import { join } from 'node:path';
import { TRADES_HEADER, tradingDay } from './day';
import { DAY, madeUpMarket, marketFiles, sessionsFrom } from './market';
import { ajuste, copyBook, rowsOf, writeFiles } from './timing';

const [SHORT, LONG] = [5, 250];

/**
 * Two books, with 5 and with 250 sessions closed and the next one's trades imported. Every session has the same
 * made-up trades, so the next close has the same work in both.
 */
export function prepareHistories(folder, fills) {
  const market = madeUpMarket(sessionsFrom(DAY, LONG + 1));
  const { csv } = tradingDay(market, DAY, { fills, accounts: fills / 10 });
  const data = join(folder, 'book');
  let imported = 0;

  return [SHORT, LONG].map((closed) => {
    const sessions = market.sessions.slice(0, closed + 1);
    const trades = sessions.slice(imported).map((date) => csv.replaceAll(DAY, date));
    imported = sessions.length;
    ajuste(
      data,
      'import',
      ...writeFiles(folder, { 'trades.csv': TRADES_HEADER + trades.join(''), ...marketFiles({ ...market, sessions }) }),
    );
    ajuste(data, 'close', sessions.at(-2));
    return { data: copyBook(data, join(folder, `after-${closed}`)), next: sessions.at(-1) };
  });
}

export function closeAfterHistories(folder, histories) {
  const [short, long] = histories.map(({ data, next }) => {
    const copy = copyBook(data, join(folder, 'copy'));
    const { seconds } = ajuste(copy, 'close', next);
    return { seconds, entries: rowsOf(copy, 'ledger', '--date', next).length };
  });
  assert.ok(short.entries > 0 && short.entries === long.entries, 'Both closes book as many entries');
  return { afterShort: short.seconds, afterLong: long.seconds };
}
