import { join } from 'node:path';
import { openBook } from '@ajuste/library';
import { expect, onTestFinished } from 'vitest';
import { all, close } from '../support/book';
import { temporaryFolder } from '../support/folders';

// A made-up book in which a contract makes -10.00 on Monday, 2.50 on Tuesday and -1.25 on Wednesday.
// At 10% for 72 days a trade's PU is 97313.60. A day's DI of 10% is 1.0003782, so the corrected prices are 97340.40
// and 97379.72.

export const [MONDAY, TUESDAY, WEDNESDAY] = ['2021-09-20', '2021-09-21', '2021-09-22'];
const PRICES = { [MONDAY]: '97303.60', [TUESDAY]: '97342.90', [WEDNESDAY]: '97378.47' };
const ticker = 'DI1F22';

/** Selling rate is going long PU. */
export function trade(trade_id, fields) {
  const plain = { date: MONDAY, member: '120', account: '1', side: 'sell', quantity: 1, price: '10' };
  return { type: 'TradeExecuted', trade_id: String(trade_id), ticker, ...plain, ...fields };
}

/** Spread over three members and many accounts. */
export function trades(count, fields) {
  const holder = (index) => ({ member: ['120', '130', '140'][index % 3], account: String(index % 997) });
  return Array.from({ length: count }, (_, index) => trade(index, { ...holder(index), ...fields }));
}

export const MARKET = Object.entries(PRICES).flatMap(([date, price]) => [
  { type: 'PriceSettled', date, ticker, price },
  { type: 'RatePublished', date, index: 'DI', value: '10' },
]);

/** An open book that goes with the test, and the flags that lead the command to it. */
export async function sampleBook(facts = [], until = undefined, stores = {}) {
  const data = join(temporaryFolder(), 'book');
  const book = await openBook({ data, ...stores });
  onTestFinished(() => book.dispose());
  const record = async (more) => {
    const [outcomes] = await book.submit([{ by: 'test', source: 'test', facts: more }]);
    expect(outcomes.filter(({ result }) => result !== 'new')).toEqual([]);
  };
  if (facts.length > 0) await record([...MARKET, ...facts]);
  if (until) await close(book, until);
  return { book, flags: ['--data', data], record, close: (date) => close(book, date) };
}

/** The ids of the trades in force, sorted, and how many facts the log holds in all. */
export async function recorded(book) {
  const inForce = await all(book.facts({ type: 'TradeExecuted' }));
  const records = (await book.trail({ limit: 1000 })).filter(({ type }) => type === 'TradeExecuted');
  return {
    ids: inForce.map(({ fact }) => fact.trade_id).sort(),
    logged: records.reduce((sum, { count }) => sum + count, 0),
  };
}
