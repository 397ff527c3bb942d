// A made-up book of two members. All that is ZULU's has "zulu" in it, so that a leak shows in any answer.
// The DI is zero, so a carry adjustment is the change in price times the quantity, and can be worked out by eye.

export const [MONDAY, TUESDAY, WEDNESDAY, THURSDAY, FRIDAY] = [3, 4, 5, 6, 7].map((day) => `2025-02-0${day}`);

const PRICES = {
  [MONDAY]: ['77000', '58000'],
  [TUESDAY]: ['77010.5', '58020'],
  [WEDNESDAY]: ['76990', '58015'],
  [THURSDAY]: ['77000', '58000'],
  [FRIDAY]: ['77005', '58010'],
};

export const market = (date) => [
  { type: 'RatePublished', date, index: 'DI', value: '0' },
  { type: 'PriceSettled', date, ticker: 'DI1F27', price: PRICES[date][0] },
  { type: 'PriceSettled', date, ticker: 'DI1F29', price: PRICES[date][1] },
];

export const trade = (trade_id, fields) => ({
  type: 'TradeExecuted',
  trade_id,
  date: TUESDAY,
  member: 'ALFA',
  account: 'a2',
  ticker: 'DI1F27',
  side: 'sell',
  quantity: 5,
  price: '14.8',
  ...fields,
});

export const opening = (member, account, ticker, quantity) => ({
  type: 'PositionOpened',
  date: MONDAY,
  member,
  account,
  ticker,
  quantity,
});

export const ZULU = { member: 'ZULU', account: 'zulu-1', broker: 'zulu-broker' };
const OFF_THE_TICK = '14.80001';

const transfer = (transfer_id, quantity, [from_member, from_account], [to_member, to_account]) => ({
  type: 'PositionTransferred',
  ...{ date: TUESDAY, transfer_id, ticker: 'DI1F27', quantity, from_member, from_account, to_member, to_account },
});
const allocation = (allocation_id, trade_id, to_member, to_account) => ({
  type: 'TradeAllocated',
  ...{ date: TUESDAY, allocation_id, ticker: 'DI1F27', trade_id, side: 'sell', quantity: 2, to_member, to_account },
});

const FIRST_FILE = [
  ...[MONDAY, TUESDAY, WEDNESDAY].flatMap(market),
  opening('ALFA', 'a1', 'DI1F27', 10),
  opening('ALFA', '=1+1', 'DI1F29', -3),
  opening('ZULU', 'zulu-1', 'DI1F27', 700),
  opening('ZULU', 'zulu-2', 'DI1F29', 40),
  trade('t1', { price: OFF_THE_TICK }),
  trade('zulu-t2', { ...ZULU, price: OFF_THE_TICK }),
  trade('given-up', { ...ZULU, quantity: 987 }),
  allocation('g1', 'given-up', 'ALFA', 'a3'),
  allocation('g2', 't1', 'ZULU', 'zulu-3'),
  transfer('in', 4, ['ZULU', 'zulu-1'], ['ALFA', 'a4']),
  transfer('out', 1, ['ALFA', 'a2'], ['ZULU', 'zulu-2']),
  { type: 'MarginSet', contract: 'DI1', from: MONDAY, per_contract: '100' },
  { type: 'LimitSet', contract: 'DI1', member: 'ZULU', account: 'zulu-1', from: MONDAY, position_contracts: 1 },
  { type: 'AccountClassified', member: 'ZULU', account: 'zulu-1', from: MONDAY, classes: ['hedger'] },
  {
    type: 'CollateralPosted',
    date: MONDAY,
    member: 'ZULU',
    account: 'zulu-1',
    collateral_id: 'zulu-c',
    kind: 'cash',
    amount: '5',
  },
];

const reason = 'asked for by Zulu';
const LATE_FACTS = [
  { type: 'PriceSettled', date: TUESDAY, ticker: 'DI1F29', price: '58021', revise: true, reason },
  trade('given-up', { ...ZULU, quantity: 987, price: '14.81', revise: true, reason }),
  trade('zulu-t2', { ...ZULU, price: OFF_THE_TICK, status: 'cancelled', reason }),
];

export const jsonLines = (facts) => facts.map((fact) => `${JSON.stringify(fact)}\n`).join('');

/** Closes up to Wednesday, which also books corrections to Tuesday. */
export async function fillBook({ operator }) {
  await operator.write('/v1/imports?name=from-zulu.jsonl', jsonLines(FIRST_FILE));
  await operator.write(`/v1/sessions/${TUESDAY}/close`);
  await operator.write('/v1/imports?name=zulu-late.jsonl', jsonLines(LATE_FACTS));
  await operator.write(`/v1/sessions/${WEDNESDAY}/close`);
}

/** Every list, with the parameters that it cannot do without. */
export const LISTS = [
  '/v1/sessions',
  '/v1/positions',
  '/v1/positions/summary',
  '/v1/positions/history?member=ALFA&account=a3&ticker=DI1F27',
  '/v1/ledger',
  '/v1/ledger/totals',
  '/v1/ledger/totals?of=adjustments',
  '/v1/statement',
  '/v1/statement?by=account',
  '/v1/margin',
  `/v1/alerts?from=${MONDAY}`,
  '/v1/facts?type=PositionOpened',
  '/v1/trades',
  '/v1/rates',
  '/v1/prices',
  '/v1/curves',
];

/** A day of many trades, as CSV. */
export function manyTrades(count) {
  const rows = Array.from({ length: count }, (_, n) => `${n},${TUESDAY},M${n % 20},${n % 5000},DI1F27,sell,1,14.8\n`);
  return `trade_id,date,member,account,ticker,side,quantity,price\n${rows.join('')}`;
}
