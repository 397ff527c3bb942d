import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { desk } from '../support/command';

export const TRADES = 'trade_id,date,member,account,ticker,side,quantity,price';

// The trade is made up. 2025-02-03 has B3's settlement price, and the days after it made-up ones.
// By hand: the trade's PU is 58528.63, so it pays 10 x (59073.95 - 58528.63) = 5453.20.
// A day of DI at 13.15 is 1.0004903, so 59073.95 becomes 59102.91, and 59000.00 gives the short 10 x 102.91.
// Then 59000.00 becomes 59028.93, and 59100.00 costs it 10 x 71.07.
export const FILES = {
  'trades.csv': [TRADES, '1,2025-02-03,120,0047,DI1F29,buy,10,14.8'],
  'prices.csv': ['date,ticker,price', '2025-02-03,DI1F29,59073.95'],
  'prices-4.csv': ['date,ticker,price', '2025-02-04,DI1F29,59000'],
  'prices-5.csv': ['date,ticker,price', '2025-02-05,DI1F29,59100'],
  'rates.csv': ['date,index,value', '2025-02-03,DI,13.15', '2025-02-04,DI,13.15'],
};

export const cash = (pay_date, amount) => ({ pay_date, member: '120', counterparty: 'clearing_house', amount });

/** A desk with those files on it. `write` adds one, from its lines, and gives its name. */
export function deskWithFiles() {
  const user = desk();
  const write = (name, ...lines) => {
    const text = lines.map((line) => `${typeof line === 'string' ? line : JSON.stringify(line)}\n`).join('');
    writeFileSync(join(user.folder, name), text);
    return name;
  };
  for (const [name, lines] of Object.entries(FILES)) write(name, ...lines);
  return { ...user, write };
}
