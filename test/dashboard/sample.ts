import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { desk } from '../support/command';
import { startServer } from '../support/server';

// A made-up book, small enough to work out by hand. A DI of 13.15 is a daily factor of 1.0004903, so for one DI1F29:
//   2025-01-31: 60100.00 - r2(60000.00 x 1.0004903) = 60100.00 - 60029.42 =  70.58
//   2025-02-03: 60050.00 - r2(60100.00 x 1.0004903) = 60050.00 - 60129.47 = -79.47
// Member 120 holds -100 + 30 + 30 x 1 = -40 contracts, and member 308 holds 70.

export const TAG = '<img src=x onerror=alert(1)>';

const opening = (member, account, quantity) => ({
  type: 'PositionOpened',
  date: '2025-01-30',
  member,
  account,
  ticker: 'DI1F29',
  quantity,
});

const FACTS = [
  opening('120', '4711', -100),
  opening('120', TAG, 30),
  ...Array.from({ length: 30 }, (_, index) => opening('120', `F${index + 10}`, 1)),
  opening('308', 'theirs', 70),
  { type: 'RatePublished', date: '2025-01-30', index: 'DI', value: '13.15' },
  { type: 'PriceSettled', date: '2025-01-30', ticker: 'DI1F29', price: '60000.00' },
  { type: 'PriceSettled', date: '2025-01-31', ticker: 'DI1F29', price: '60100.00' },
  { type: 'MarginSet', contract: 'DI1', from: '2025-01-30', per_contract: '1000' },
];

export function csv(name, ...lines) {
  return { name, mimeType: 'text/csv', buffer: Buffer.from(`${lines.join('\n')}\n`) };
}

/** What the close of 2025-02-03 lacks. */
export const NEXT_DAY = [
  csv('prices.csv', 'date,ticker,price', '2025-02-03,DI1F29,60050.00'),
  csv('rates.csv', 'date,index,value', '2025-01-31,DI,13.15'),
];

/** Serves the book from `folder`, closed up to 2025-01-31. */
export async function serveSample(folder) {
  const { ok, data, rows } = desk(folder);
  writeFileSync(join(folder, 'start.jsonl'), FACTS.map((fact) => `${JSON.stringify(fact)}\n`).join(''));
  ok('run', 'start.jsonl');
  return { ...(await startServer(data)), ok, rows };
}
