import { isDeepStrictEqual } from 'node:util';
import { isWithdrawal, keyOf } from './model/history';

const ENVELOPE = ['status', 'reason', 'revise'];
/** One source gives these and another leaves them out. */
const OPTIONAL = {
  TradeExecuted: ['time', 'broker', 'primary_registration'],
  RatePublished: ['published'],
  PriceSettled: ['price', 'rate'],
};

function saysTheSame(a, b) {
  const unsaid = (field) => OPTIONAL[a.type]?.includes(field) && (a[field] === undefined || b[field] === undefined);
  return Object.keys({ ...a, ...b }).every(
    (field) => ENVELOPE.includes(field) || unsaid(field) || isDeepStrictEqual(a[field], b[field]),
  );
}

/** How a book that was told `history` must answer a message: `new`, `repeat` or `conflict`. */
export function expectedOutcome(history, message) {
  const key = keyOf(message);
  const versions = history.filter((event) => event.type === message.type && keyOf(event) === key);
  const latest = versions.at(-1);
  if (!latest) return 'new';
  if (isWithdrawal(message)) return isWithdrawal(latest) ? 'repeat' : 'new';
  if (!isWithdrawal(latest) && saysTheSame(latest, message)) return 'repeat';
  if (message.revise) return 'new';
  return versions.some((version) => saysTheSame(version, message)) ? 'repeat' : 'conflict';
}
