// A user's program, compiled under `strict` and run against the installed package. Its figures are B3's.
import { calendar, openBook, quote, Refusal, type Entry } from 'ajuste';

const book = await openBook({ data: 'program-data' });
const by = 'program';
const trade = { trade_id: '1', member: '120', account: '4711', side: 'buy', quantity: 10, price: '14.800' };

await book.record([{ type: 'TradeExecuted', date: '2025-02-03', ticker: 'DI1F29', ...trade }], { by });
const { stopped } = await book.closeSessions('2025-02-03', { by });
await book.record([{ type: 'PriceSettled', date: '2025-02-03', ticker: 'DI1F29', price: '59073.95' }], { by });
await book.closeSessions('2025-02-03', { by });

const entries: Entry[] = [];
for await (const entry of book.ledger({ member: '120' })) entries.push(entry);
const refused = await book
  .record([{ type: 'TradeExecuted', date: '2025-02-03', ticker: 'WINJ25', ...trade }], { by })
  .catch((error: unknown) => error instanceof Refusal && error.problems[0]?.field);

console.log(
  JSON.stringify({
    days: calendar.businessDays('2025-02-03', '2029-01-02'),
    pu: quote({ ticker: 'DI1F29', date: '2025-02-03', rate: '14.800' }).pu,
    lacked: stopped?.missing.map(({ ticker }) => ticker),
    amounts: entries.map(({ amount }) => amount),
    refused,
    verified: (await book.verify()).ok,
  }),
);
await book.dispose();
