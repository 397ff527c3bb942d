import { escapeText } from '../entry-id';
import type { Position } from './position';

/** Moves contracts between accounts, after the day's adjustment. What comes in may go out again. */
export function transfer(position: Position): void {
  const { holder, events, day } = position.session;
  const transfers = events
    .filter((event) => event.type === 'PositionTransferred')
    .sort((a, b) => a.fact_id - b.fact_id);
  if (transfers.length === 0) return;

  const { ticker } = day.series;
  const comesIn = ({ to_member, to_account }: (typeof transfers)[number]): boolean =>
    to_member === holder.member && to_account === holder.account;
  const available = { long: Math.max(position.quantity, 0), short: Math.max(-position.quantity, 0) };
  const sideOf = (quantity: number): 'long' | 'short' => (quantity > 0 ? 'long' : 'short');
  for (const { quantity } of transfers.filter(comesIn)) available[sideOf(quantity)] += Math.abs(quantity);

  for (const fact of transfers) {
    const [side, contracts, incoming] = [sideOf(fact.quantity), Math.abs(fact.quantity), comesIn(fact)];
    if (day.phase === 'ended') {
      position.findings.object(fact.fact_id, `${ticker} ended on ${day.life.endsOn}`);
      continue;
    }
    if (!incoming && contracts > available[side]) {
      const cause = `it moves ${contracts} ${side} in ${ticker}, but the account has only ${available[side]} ${side} to give`;
      position.findings.object(fact.fact_id, cause);
      continue;
    }
    if (!incoming) available[side] -= contracts;
    const quantity = incoming ? fact.quantity : -fact.quantity;
    const slot = `${incoming ? 'in' : 'out'}.${escapeText(fact.transfer_id)}`;
    position.quantity += quantity;
    position.postings.push({ ticker, slot, kind: 'transfer', quantity, amount: 0n, facts: [fact.fact_id] });
  }
}

/** Sets an opening position, which stands at the close. One that the book has already worked out changes nothing. */
export function open(position: Position): void {
  const { events, day } = position.session;
  const opening = events.find((event) => event.type === 'PositionOpened');
  if (!opening || opening.quantity === position.quantity) return;

  if (day.phase === 'ending' || day.phase === 'ended') {
    position.findings.object(opening.fact_id, `${opening.ticker} ended on ${day.life.endsOn}`);
  } else if (position.quantity !== 0) {
    const cause = `it opens ${opening.quantity}, but the account's other facts give ${position.quantity} at that close`;
    position.findings.object(opening.fact_id, cause);
  } else {
    position.quantity = opening.quantity;
  }
}
