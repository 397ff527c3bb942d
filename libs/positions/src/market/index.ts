export { FutureDay } from './future-day';
export { NOTICE_TYPES, Notices, type Life } from './notices';
export { OptionDay } from './option-day';
export { Inflation, MarketMonth, monthsBehind, Reference } from './reference';
export { SessionMarket, type TickerDay } from './session-market';
export { Memo, once, work, type Adjustment, type Worked } from './worked';
