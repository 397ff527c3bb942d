import { expect } from 'vitest';
import { all } from '../support/book';
import { sql } from '../support/postgres';

const asText = (rows) =>
  rows.map((row) => Object.fromEntries(Object.entries(row).map(([name, value]) => [name, value?.toString() ?? null])));

/** Holds the documented views against the book's own reports. */
export async function expectViewsToMatch(url, book) {
  const ledger = await sql(url, 'SELECT * FROM ledger ORDER BY date, effective_date, member, sequence');
  expect(ledger).toEqual(asText(await all(book.ledger())));

  const days = new Set((await book.sessions()).flatMap(({ runs }) => runs.map((run) => run.effective_date)));
  const positions = [];
  for (const date of [...days].sort()) positions.push(...(await all(book.positions({ date }))));
  expect(await sql(url, 'SELECT * FROM positions ORDER BY date, member, account, ticker')).toEqual(asText(positions));

  const statement = 'SELECT pay_date, member, counterparty, amount FROM statement ORDER BY 1, 2, 3';
  expect(await sql(url, statement)).toEqual(await all(book.statement()));
}
