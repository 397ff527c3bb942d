const NOTICE_KEY = ['date', 'member', 'account', 'ticker', 'exercise_id'];

export const KEYS = {
  TradeExecuted: ['date', 'ticker', 'trade_id', 'side'],
  PositionOpened: ['member', 'account', 'ticker'],
  TradeAllocated: ['date', 'allocation_id'],
  PositionTransferred: ['date', 'transfer_id'],
  OptionExercised: NOTICE_KEY,
  OptionAssigned: NOTICE_KEY,
  AccountClassified: ['member', 'account', 'from'],
  CollateralPosted: ['date', 'member', 'account', 'collateral_id'],
  RatePublished: ['date', 'index'],
  PriceSettled: ['date', 'ticker'],
  ExtraordinaryHoliday: ['date'],
  HolidayDeclared: ['date', 'calendar'],
  SettlementPostponed: ['ticker', 'until'],
  ContractClosedOut: ['ticker'],
  TermsChanged: ['contract', 'from'],
  IndexRebased: ['date'],
  OptionSeriesListed: ['ticker'],
  OptionPolicySet: ['from'],
  FeeScheduleSet: ['contract', 'from'],
  MarginSet: ['ticker', 'contract', 'from'],
  LimitSet: ['ticker', 'contract', 'member', 'account', 'from'],
};

export const OPTION_NOTICES = ['OptionExercised', 'OptionAssigned'];
/** The facts that move an account's positions. */
export const OWN_FACTS = [
  'TradeExecuted',
  'PositionOpened',
  'TradeAllocated',
  'PositionTransferred',
  ...OPTION_NOTICES,
];

export const keyOf = (fact) => KEYS[fact.type].reduce((key, field) => `${key}|${fact[field] ?? ''}`, fact.type);

export const isWithdrawal = (fact) => fact.status === 'cancelled';

/** The session cannot be closed: `fact` is the key of an input that is `missing`, or a fact that cannot be booked. */
export class Blocked extends Error {
  constructor(cause, fact) {
    super(`${keyOf(fact)} ${cause}`);
    this.fact = fact;
    this.missing = cause === 'is missing';
  }
}

export function missing(key) {
  throw new Blocked('is missing', key);
}

/** Of facts that hold `from` a date on, the one that holds on `day`. */
export const inForceOn = (day, facts) =>
  facts.reduce((best, fact) => (fact.from <= day && !(best?.from > fact.from) ? fact : best), undefined);

/** Reads what a book was told, in order: facts and withdrawals, with `{ closed: day }` where a close came. */
export function readHistory(history) {
  const standing = new Map();
  const cancelled = new Set();
  for (const fact of history.filter((event) => !event.closed)) {
    const key = keyOf(fact);
    standing.delete(key);
    if (isWithdrawal(fact)) cancelled.add(key);
    else standing.set(key, fact);
  }
  const byType = {};
  for (const fact of standing.values()) (byType[fact.type] ??= []).push(fact);
  const ipcaAndCloses = history.filter((event) => event.closed || event.index === 'IPCA');

  return {
    /** In order of arrival, a revised fact in the place of its revision. */
    all: (type) => byType[type] ?? [],
    find: (key) => standing.get(keyOf(key)),
    wasCancelled: (key) => cancelled.has(keyOf(key)),

    /** The IPCA of a month for a series whose life ends on `end`: a revision after that close does not count. */
    ipca(month, end) {
      let [value, ended] = [undefined, false];
      for (const event of ipcaAndCloses) {
        if (event.closed >= end) ended = true;
        if (ended && value) break;
        if (event.date === month) value = isWithdrawal(event) ? undefined : event;
      }
      return value;
    },
  };
}
