import { Blocked } from './history';
import { sum } from './numbers';

const tradeKey = ({ date, ticker, trade_id, side }) => ({ type: 'TradeExecuted', date, ticker, trade_id, side });

function split(trade, allocations) {
  const kept = trade.quantity - sum(allocations.map(({ quantity }) => quantity));
  if (kept < 0) throw new Blocked('allocates more than was traded', allocations.at(-1));
  const given = allocations.map(({ to_member: member, to_account: account, quantity }) => ({
    member,
    account,
    quantity,
  }));
  return [{ quantity: kept }, ...given].filter((part) => part.quantity > 0).map((part) => ({ ...trade, ...part }));
}

function markDayTrades(fills) {
  const byTime = fills.toSorted((a, b) => (a.time ?? '').localeCompare(b.time ?? ''));
  const groupOf = ({ member, broker, account, ticker }) => JSON.stringify([member, broker, account, ticker]);
  const total = (some) => sum(some.map(({ quantity }) => quantity));
  return byTime.map((fill, index) => {
    const alike = (other) => groupOf(other) === groupOf(fill);
    const opposite = total(byTime.filter((other) => other.side !== fill.side && alike(other)));
    const earlier = total(byTime.slice(0, index).filter((other) => other.side === fill.side && alike(other)));
    return { ...fill, dayTraded: Math.max(0, Math.min(fill.quantity, opposite - earlier)) };
  });
}

/** A session's trades as each account has them after allocations, with the part of each that is a day trade. */
export function fillsOf(facts, day) {
  const allocations = facts.all('TradeAllocated').filter(({ date }) => date === day);
  const orphan = allocations.find((part) => !facts.find(tradeKey(part)) && !facts.wasCancelled(tradeKey(part)));
  if (orphan) throw new Blocked('allocates an unknown trade', orphan);
  const partsOf = (trade) => allocations.filter((part) => facts.find(tradeKey(part)) === trade);
  const trades = facts.all('TradeExecuted').filter(({ date }) => date === day);
  return markDayTrades(trades.flatMap((trade) => split(trade, partsOf(trade))));
}
