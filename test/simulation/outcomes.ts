import { isDeepStrictEqual } from 'node:util';
import { isWithdrawal, KEYS, OWN_FACTS, readHistory } from './model/history';
import { termsOf } from './model/terms';

const ENVELOPE = ['status', 'reason', 'revise'];
/** One source gives these and another leaves them out. */
const OPTIONAL = {
  TradeExecuted: ['time', 'broker', 'primary_registration'],
  RatePublished: ['published'],
};

function agree(a, b) {
  const mayLack = (field) => isWithdrawal(a) || isWithdrawal(b) || OPTIONAL[a.type]?.includes(field);
  const unsaid = (field) => mayLack(field) && (a[field] === undefined || b[field] === undefined);
  return Object.keys({ ...a, ...b }).every(
    (field) => ENVELOPE.includes(field) || unsaid(field) || isDeepStrictEqual(a[field], b[field]),
  );
}

/** What its key makes of a message, for a book that was told `history`: `new`, `repeat`, `conflict` or `invalid`. */
export function outcomeByKey(history, message) {
  const hasKey = (event) =>
    event.type === message.type && KEYS[event.type].every((field) => event[field] === message[field]);
  const versions = history.filter(hasKey);
  const latest = versions.at(-1);
  if (!latest) return isWithdrawal(message) && message.type !== 'TradeExecuted' ? 'invalid' : 'new';
  const echoes = versions.filter((version) => version.status === message.status && agree(version, message));
  if (echoes.some(({ reason }) => reason === message.reason)) return 'repeat';
  if (isWithdrawal(message) && isWithdrawal(latest)) return 'repeat';
  if (echoes.includes(latest)) {
    const addsDetail = OPTIONAL[message.type]?.some((field) => message[field] && !latest[field]);
    return message.revise && addsDetail ? 'new' : 'repeat';
  }
  if (message.reason) return 'new';
  if (echoes.length > 0) return 'repeat';
  if (isWithdrawal(message)) return agree(latest, message) ? 'new' : 'conflict';
  return isWithdrawal(versions[0]) && agree(versions[0], message) ? 'repeat' : 'conflict';
}

/** Whether the calendar and the notices in `history` rule a fact out. */
export function isImpossible(history, fact) {
  const { type, date, ticker } = fact;
  if (isWithdrawal(fact) || type === 'RatePublished' || type === 'PriceSettled') return false;
  const facts = readHistory(history.filter((event) => !['RatePublished', 'PriceSettled'].includes(event.type)));
  const terms = termsOf(facts);
  if (type.includes('Holiday')) return OWN_FACTS.flatMap(facts.all).some((own) => own.date === date);
  if (type === 'SettlementPostponed') return fact.until <= terms.expiry(ticker);
  if (type !== 'ContractClosedOut' && !OWN_FACTS.includes(type)) return false;
  const { end } = terms.life(ticker);
  if (!terms.calendar.isSession(date) || date > end) return true;
  if (type.startsWith('Trade')) return date > terms.lastTradingDay(ticker, date);
  if (type.startsWith('Option')) return date !== end;
  return type === 'PositionOpened' && date === end;
}
