// Made-up records and pages for the stores' suites.
import { createHash } from 'node:crypto';
import { accountLine, entryLine, MAX_RECORD_BYTES } from '@ajuste/book';
import { escapeText } from '@ajuste/positions';
import { onTestFinished } from 'vitest';

export const refusal = (code, message) => ({ name: 'Refusal', code, ...(message && { message }) });

export async function collect(items) {
  const all = [];
  for await (const item of items) all.push(item);
  return all;
}

export const flat = async (chunks) => (await collect(chunks)).flat();

/** Closes the store when the test ends. */
export async function kept(opening) {
  const store = await opening;
  onTestFinished(() => store.close());
  return store;
}

export function record(position, body = `{"n":${position}}`) {
  const digest = createHash('sha256').update(`${position}${body}`).digest('hex');
  return { position, type: position % 2 ? 'TradeExecuted' : 'SessionClosed', body, digest };
}

export function records(first, last, body) {
  return Array.from({ length: last - first + 1 }, (_, index) => record(first + index, body));
}

/** Records of the greatest size: two do not fit one append of EventStoreDB. */
export const largeRecords = (first, last, mark = 'x') => records(first, last, `"${mark.repeat(MAX_RECORD_BYTES - 2)}"`);

export const digestsOf = (list) => list.map(({ position, digest }) => ({ position, digest }));

export const RUN = { date: '2025-02-04', effective_date: '2025-02-04' };
export const CHECKPOINT = { book: 'a'.repeat(64), position: 7, digest: 'b'.repeat(64) };

export const carry = (ticker = 'DI1F29') => ({
  ticker,
  slot: 'carry',
  kind: 'carry_adjustment',
  quantity: -10,
  amount: -370090n,
  price: '59073.95',
  reference_price: '58703.86',
});

/** `lines` are pairs of an account and a booking. */
export function entryPage(member, sequence, lines, run = RUN) {
  const text = lines.map(([account, booking]) => entryLine(escapeText(account), booking)).join('');
  return { ...run, pay_date: '2025-02-05', member, account: lines[0][0], sequence, text };
}

export function accountDay(member, account, more) {
  return { member, account, holdings: [{ ticker: 'DI1F29', quantity: -10 }], facts: [], cash: {}, ...more };
}

export function accountPage(days, run = RUN) {
  return { ...run, member: days[0].member, account: days[0].account, text: days.map(accountLine).join('') };
}

export function summary(date, more) {
  return {
    date,
    pay_date: '2025-02-28',
    covers: 6,
    position: 7,
    digest: 'b'.repeat(64),
    rules: 1,
    positions_digest: 'c'.repeat(64),
    runs: [{ effective_date: date, tickers: { DI1F29: { price: '59073.950', fingerprint: 'f' } } }],
    members: [{ member: 'ação "\\\t', last_sequence: 3, entry_count: 3, cash: { clearing_house: '-3700.90' } }],
    ...more,
  };
}

export function catalogRow(position, stream, more) {
  return { position, stream, count: 1, from: null, to: null, replaces: [], ...more };
}

/** One transaction under the lock. */
export async function write(projections, work, options) {
  const unlock = await projections.lock('a test', 5000);
  try {
    const writer = await projections.begin(options);
    try {
      await work(writer);
      await writer.commit();
    } finally {
      await writer.rollback();
    }
  } finally {
    await unlock();
  }
}
