// A made-up week of one DI1. With DI at zero the carry factor is 1, so a carry is the change in price,
// and at a rate of 25% a PU 252 business days from expiry is 100000 / 1.25 = 80000.
export const [TUE, WED, THU, FRI, MON] = ['2021-06-29', '2021-06-30', '2021-07-01', '2021-07-02', '2021-07-05'];
export const TICKER = 'DI1N22';

export const price = (date, value, more = {}) => ({
  type: 'PriceSettled',
  date,
  ticker: TICKER,
  price: value,
  ...more,
});
export const di = (date, value = '0') => ({ type: 'RatePublished', date, index: 'DI', value });

export const MARKET = [
  ...[TUE, WED, THU, FRI, MON].map((date) => di(date)),
  price(TUE, '80010.00'),
  price(WED, '80030.00'),
  price(THU, '80060.00'),
  price(FRI, '80100.00'),
  price(MON, '80150.00'),
];

export const opening = (quantity, more = {}) => ({
  type: 'PositionOpened',
  date: TUE,
  member: 'M',
  account: 'A',
  ticker: TICKER,
  quantity,
  ...more,
});

/** On Thursday DI1N22 is 252 business days from its expiry on 2022-07-01. */
export const trade = (more = {}) => ({
  type: 'TradeExecuted',
  trade_id: '1',
  date: THU,
  member: 'M',
  account: 'A',
  ticker: TICKER,
  side: 'sell',
  quantity: 10,
  price: '25',
  ...more,
});

/** `for 2021-07-01 A sell.1 10 600.00`, as the tests of corrections read a ledger. */
export function brief({ entry_id, effective_date, date, account, quantity, amount, reverses }) {
  const when = date === effective_date ? date : `${reverses ? 'undo' : 'for'} ${effective_date}`;
  return `${when} ${account} ${entry_id.split('.').slice(4).join('.')} ${quantity} ${amount}`;
}
