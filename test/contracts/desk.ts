import { expect } from 'vitest';
import { all, bookOn } from '../support/book';

// Short ways to say facts, and to read a book back as lines of text. Unless a fact says otherwise, it is M's account A.

const holder = { member: 'M', account: 'A' };
let trades = 0;

const trade = (side) => (date, ticker, quantity, price, more?) => ({
  type: 'TradeExecuted',
  trade_id: `t${++trades}`,
  date,
  ...holder,
  ticker,
  side,
  quantity,
  price,
  ...more,
});
export const buy = trade('buy');
export const sell = trade('sell');

export const opening = (date, ticker, quantity, more?) => ({
  type: 'PositionOpened',
  date,
  ...holder,
  ticker,
  quantity,
  ...more,
});

const notice = (type) => (date, ticker, quantity, more?) => ({ type, date, ...holder, ticker, quantity, ...more });
export const exercise = notice('OptionExercised');
export const assignment = notice('OptionAssigned');

export const allocation = ({ date, ticker, trade_id, side }, allocation_id, quantity, to_account, to_member = 'M') => ({
  type: 'TradeAllocated',
  date,
  allocation_id,
  ticker,
  trade_id,
  side,
  quantity,
  to_member,
  to_account,
});

export const transfer = (date, ticker, quantity, from_account, to_account, more?) => ({
  type: 'PositionTransferred',
  date,
  transfer_id: `${from_account}${to_account}`,
  ticker,
  quantity,
  from_member: 'M',
  from_account,
  to_member: 'M',
  to_account,
  ...more,
});

export const classified = (from, classes, more?) => ({ type: 'AccountClassified', ...holder, from, classes, ...more });

export const rates = (index, values) =>
  Object.entries(values).map(([date, value]) => ({ type: 'RatePublished', date, index, value }));

export const prices = (ticker, values) =>
  Object.entries(values).map(([date, price]) => ({ type: 'PriceSettled', date, ticker, price }));

export const withdrawn = (fact) => ({ ...fact, status: 'cancelled', reason: 'sent in error' });

export const lineOf = (row, fields) => fields.flatMap((field) => row[field] ?? []).join(' ');

const ENTRY = ['date', 'ticker', 'kind', 'quantity', 'price', 'reference_price', 'amount'];

class Desk {
  constructor(readonly book) {}

  /** What became of each fact. */
  async offer(...facts) {
    const [outcomes] = await this.book.submit([{ by: 'test', source: 'facts.jsonl', facts: facts.flat(Infinity) }]);
    return outcomes;
  }

  async record(...facts) {
    const outcomes = await this.offer(facts);
    expect(outcomes.flatMap(({ result, problems }) => (result === 'new' ? [] : [{ result, problems }]))).toEqual([]);
    return this;
  }

  /** What stopped the close, if anything did. */
  async tryClose(until) {
    return (await this.book.closeSessions(until, { by: 'test' })).stopped;
  }

  async close(until) {
    expect(await this.tryClose(until)).toBeUndefined();
    return this;
  }

  entries(query = {}) {
    return all(this.book.ledger(query));
  }

  async ledger(query = {}, fields = ENTRY) {
    return (await this.entries(query)).map((entry) => lineOf(entry, fields));
  }

  async positions(query = {}) {
    return (await all(this.book.positions(query))).map((row) => lineOf(row, ['account', 'ticker', 'quantity']));
  }
}

/** A new book that holds the facts. */
export async function deskWith(...facts) {
  return new Desk(bookOn()).record(facts);
}

/** A new book that holds the facts and is closed up to a day. */
export async function closedOn(until, ...facts) {
  return (await deskWith(facts)).close(until);
}
