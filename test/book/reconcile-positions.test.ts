import { expect, test } from 'vitest';
import { bookOn, close, record } from '../support/book';
import { MARKET, opening, THU, TICKER, TUE, WED } from './made-up';

async function reconciled(date, rows) {
  const book = bookOn();
  await record(book, [...MARKET, opening(2), opening(1, { account: 'B' }), opening(5, { member: 'N' })]);
  await close(book, WED);
  const checks = await book.reconcile({
    kind: 'positions',
    rows: rows.map((row) => ({ date, member: 'M', ticker: TICKER, ...row })),
  });
  return checks.map(
    ({ account, field, published, computed, status }) => `${account} ${field} ${published} ${computed} ${status}`,
  );
}

test("breaks are listed both ways, for the file's members alone", async () => {
  const rows = [
    { account: 'A', closing: 2, adjustment: '40.01' },
    { account: 'C', closing: 3 },
  ];
  expect(await reconciled(WED, rows)).toEqual([
    'A quantity 2 2 match',
    'A adjustment 40.01 40.00 differs',
    'B quantity 0 1 differs',
    'B adjustment 0.00 20.00 differs',
    'C quantity 3 0 differs',
  ]);
});

test("cash is unchecked on the day that opens a member's book, and so is all of a day that is not closed", async () => {
  const rows = [{ account: 'A', closing: 2, adjustment: '12.34' }];
  expect((await reconciled(TUE, rows)).slice(0, 2)).toEqual([
    'A quantity 2 2 match',
    'A adjustment 12.34 null unchecked',
  ]);
  expect(await reconciled(THU, rows)).toEqual(['A quantity 2 null unchecked', 'A adjustment 12.34 null unchecked']);
});
