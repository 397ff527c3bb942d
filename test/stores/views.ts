import { expect } from 'vitest';
import { all } from '../support/book';
import { sql } from '../support/postgres';

const asText = (rows) =>
  rows.map((row) => Object.fromEntries(Object.entries(row).map(([name, value]) => [name, value?.toString() ?? null])));

/** Holds the documented views against the book's own reports. */
export async function expectViewsToMatch(url, book) {
  const ledger = await sql(url, 'SELECT * FROM ledger ORDER BY date, effective_date, member, sequence');
  expect(ledger).toEqual(asText(await all(book.ledger())));

  const closes = await book.sessions();
  const days = new Set(closes.flatMap(({ runs }) => runs.map((run) => run.effective_date)));
  const positions = [];
  for (const date of [...days].sort()) positions.push(...(await all(book.positions({ date }))));
  expect(await sql(url, 'SELECT * FROM positions ORDER BY date, member, account, ticker')).toEqual(asText(positions));

  // Pay dates are left out: they may differ as the manual says, since the view has no calendar.
  const cash = [];
  for (const { date } of closes) {
    for (const { member, counterparty, amount } of await all(book.statement({ date })))
      cash.push({ date, member, counterparty, amount });
  }
  expect(await sql(url, 'SELECT date, member, counterparty, amount FROM statement ORDER BY 1, 2, 3')).toEqual(cash);
}
