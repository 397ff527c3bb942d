import assert from 'node:assert/strict';
import { next } from './model/calendar';
import { Blocked, readHistory } from './model/history';
import { positionKey, recompute } from './model/ledger';
import { num } from './model/numbers';
import { termsOf } from './model/terms';

/** Holds two lists of lines equal whatever their order, and shows only the lines that differ. */
function assertSameLines(what, actual, expected) {
  const lacking = [...expected];
  const extra = actual.filter((line) => !(lacking.includes(line) && lacking.splice(lacking.indexOf(line), 1)));
  if (extra.length + lacking.length === 0) return;
  const lines = [...extra.map((line) => `${line}  (book)`), ...lacking.map((line) => `${line}  (expected)`)];
  assert.fail(`${what}\n${lines.sort().slice(0, 16).join('\n')}`);
}

/** The entries that stand: neither a reversal nor reversed. */
export function standing(entries) {
  const reversed = new Set(entries.map(({ reverses }) => reverses));
  return entries.filter((entry) => !entry.reverses && !reversed.has(entry.entry_id));
}

const WITH_PRICES = ['trade_adjustment', 'carry_adjustment', 'premium', 'liquidation'];

/** An entry, or a line of the model's. The model has IAP's prices only in the first base, so they are left out. */
export function lineOf(entry) {
  const { effective_date, kind, fee, trade_id, ticker } = entry;
  const priced = WITH_PRICES.includes(kind) && !ticker.startsWith('IAP');
  const prices = priced
    ? [entry.price, entry.reference_price].map((price) => (price ? num(price).toFixed() : '-'))
    : [];
  const counts = fee ? [fee] : [entry.quantity, `day trade ${entry.day_trade_quantity ?? 0}`];
  const amount = num(entry.amount).plus(0).toFixed(2).replace('-0.00', '0.00');
  return [effective_date, positionKey(entry), kind, trade_id ?? '-', ...counts, ...prices, amount].join(' ');
}

/** The model's result, or why it has none. */
export function judge(history, last) {
  try {
    return recompute(history, last);
  } catch (error) {
    if (error instanceof Blocked) return { blocked: error.message };
    throw error;
  }
}

export function checkEntries(entries, model) {
  assertSameLines('The entries differ from the model', standing(entries).map(lineOf), model.lines.map(lineOf));
}

export function checkPositions(day, positions, model) {
  const text = (position) => `${positionKey(position)} ${position.quantity}`;
  const expected = model.positions.get(day) ?? [];
  assertSameLines(`The positions of ${day} differ from the model`, positions.map(text), expected.map(text));
}

export function checkNothingChanged(published, entries) {
  assert.deepEqual(entries.slice(0, published.length), published, 'A published entry has changed');
}

export function checkNumbering(entries) {
  assert.equal(new Set(entries.map(({ entry_id }) => entry_id)).size, entries.length, 'Two entries share an id');
  const last = new Map();
  for (const { member, sequence } of entries) {
    assert.equal(sequence, (last.get(member) ?? 0) + 1, `The sequence of member ${member} has a gap`);
    last.set(member, sequence);
  }
}

const content = (entry) => JSON.stringify({ ...entry, entry_id: 0, date: 0, pay_date: 0, sequence: 0 });

/** A reversal mirrors an earlier entry, once, and the close that books it does not book that same entry again. */
export function checkReversals(entries, history) {
  // Two parts of an allocated trade can read alike, and one can take the other's place.
  const isAllocated = (entry) =>
    history.some(
      ({ type, date, ticker, trade_id }) =>
        type === 'TradeAllocated' &&
        date === entry.effective_date &&
        ticker === entry.ticker &&
        trade_id === entry.trade_id,
    );
  const open = new Map(entries.filter(({ reverses }) => !reverses).map((entry) => [entry.entry_id, entry]));
  for (const reversal of entries.filter(({ reverses }) => reverses)) {
    const original = open.get(reversal.reverses);
    assert.ok(open.delete(reversal.reverses) && original.date < reversal.date, `${lineOf(reversal)} reverses nothing`);
    const mirrored = {
      ...reversal,
      quantity: -reversal.quantity,
      amount: num(reversal.amount).negated(),
      day_trade_quantity: -reversal.day_trade_quantity,
    };
    assert.equal(lineOf(mirrored), lineOf(original), 'A reversal does not mirror its entry');
    const again = entries.some(
      (entry) =>
        entry.date === reversal.date && entry.amount === original.amount && content(entry) === content(original),
    );
    assert.ok(
      !again || isAllocated(original),
      `${lineOf(original)} was reversed on ${reversal.date}, though it had not changed`,
    );
  }
}

const calendarAfter = (history) => termsOf(readHistory(history)).calendar;

export function checkPayDates(fresh, history) {
  const { isSession } = calendarAfter(history);
  for (const entry of fresh)
    assert.equal(entry.pay_date, next(entry.date, isSession), `The pay date of ${lineOf(entry)}`);
}

/** The statement is the ledger's cash, moved on to the next session where a pay date has become a holiday. */
export function checkStatement(statement, entries, history) {
  const { isSession } = calendarAfter(history);
  const totals = (rows) => {
    const sums = new Map();
    for (const { pay_date, member, account, counterparty, amount } of rows) {
      const key = [pay_date, member, account, counterparty].join(' ');
      sums.set(key, num(amount).plus(sums.get(key) ?? 0));
    }
    return [...sums].filter(([, total]) => !total.isZero()).map(([key, total]) => `${key} ${total}`);
  };
  const due = entries.map((entry) => ({
    ...entry,
    pay_date: isSession(entry.pay_date) ? entry.pay_date : next(entry.pay_date, isSession),
    counterparty: entry.fee === 'basic' ? 'broker' : 'clearing_house',
  }));
  assertSameLines('The statement differs from the ledger', totals(statement), totals(due));
}
