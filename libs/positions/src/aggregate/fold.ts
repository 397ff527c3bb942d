import type { Posting } from '../entry';
import { FutureDay } from '../market';
import { carry, takeBirths, trade } from './adjustments';
import { endFuture, endOption } from './end-of-life';
import type { Findings } from './findings';
import { open, transfer } from './movements';
import { chargeFees, type Birth, type Position, type PositionSession } from './position';

export interface Folded {
  readonly quantity: number;
  readonly postings: readonly Posting[];
  readonly born: readonly Birth[];
}

/**
 * The aggregate: one member's account in one series, over one session. It is pure, and knows no contract by name.
 * If it adds to `findings`, its postings are not to be booked.
 */
export function foldPosition(session: PositionSession, findings: Findings): Folded {
  const { day, held, events } = session;
  if (day.phase === 'ended' && held !== 0) throw new Error(`${day.series.ticker} is still held on ${day.date}`);
  const position: Position = { session, findings, quantity: held, postings: [], born: [] };
  const acted = events.length > 0;

  if (day.phase !== 'idle') carry(position);
  if (acted) trade(position);
  takeBirths(position);
  if (acted) transfer(position);
  if (day instanceof FutureDay) endFuture(position, day);
  else endOption(position, day);
  if (day.fees && day.phase === 'open' && position.quantity !== 0) {
    chargeFees(position, 'holding', { slot: 'open', quantity: position.quantity });
  }
  if (acted) open(position);

  if (!Number.isSafeInteger(position.quantity)) throw new RangeError(`A position in ${day.series.ticker} overflowed`);
  return position;
}
