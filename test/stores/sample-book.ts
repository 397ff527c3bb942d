// A small made-up book.
import { openBook } from '@ajuste/library';
import { onTestFinished } from 'vitest';
import { close, record } from '../support/book';
import { temporaryFolder } from '../support/folders';

export const [MONDAY, TUESDAY, THURSDAY] = ['2025-02-03', '2025-02-04', '2025-02-06'];
const ticker = 'DI1F29';

export const market = (date, price) => [
  { type: 'PriceSettled', date, ticker, price },
  { type: 'RatePublished', date, index: 'DI', value: '13.15' },
];
export const trade = (trade_id, more) => ({
  type: 'TradeExecuted',
  ...{ trade_id, date: MONDAY, member: '120', account: '4711', ticker, side: 'buy', quantity: 10, price: '14.5' },
  ...more,
});
export const FACTS = [
  ...market(MONDAY, '59073.95'),
  ...market(TUESDAY, '59100.10'),
  trade('1'),
  trade('2', { member: 'Ação\t"3"', account: '007', side: 'sell' }),
  trade('3', { account: '8', quantity: 5 }),
];

export async function open(urls) {
  const book = await openBook({ data: temporaryFolder(), ...urls });
  onTestFinished(() => book.dispose());
  return book;
}

/** Two sessions, and a third that follows a sudden holiday and books a cancellation, a late trade and a revision. */
export async function work(book) {
  await record(book, FACTS);
  await close(book, TUESDAY);
  await record(book, [
    { type: 'ExtraordinaryHoliday', date: '2025-02-05', di_published: false },
    ...market(THURSDAY, '59050.00'),
    trade('3', { account: '8', quantity: 5, status: 'cancelled' }),
    trade('4', { date: TUESDAY, account: '9', quantity: 7 }),
    { ...market(TUESDAY, '59101.00')[0], revise: true, reason: 'republished' },
  ]);
  await close(book, THURSDAY);
  return book;
}
