import type { Logged } from '../facts';

type Trade = Logged<'TradeExecuted'>;

/** A trade, or the part of one that an account is left with or was allocated. */
export interface Fill extends Pick<Trade, 'type' | 'fact_id' | 'ticker' | 'side' | 'quantity' | 'price' | 'trade_id'> {
  readonly time: string | undefined;
  readonly broker: string | undefined;
  readonly primary_registration: true | undefined;
  readonly allocation: Logged<'TradeAllocated'> | undefined;
}

export function fillOf(trade: Trade, quantity: number, allocation?: Logged<'TradeAllocated'>): Fill {
  const { type, fact_id, ticker, side, price, trade_id, time, broker, primary_registration } = trade;
  return { type, fact_id, ticker, side, quantity, price, trade_id, time, broker, primary_registration, allocation };
}

const SLOTS = 9;
const FILLS_PER_BLOCK = 1 << 12;
export const NO_FILL = -1;

/**
 * Plain fills, side by side in a few long arrays, each linked to its account's previous one.
 * As a million objects that live through the close, they would spend more time in garbage collection than in it.
 */
export class FillStore {
  readonly #blocks: unknown[][] = [];
  #count = 0;

  /** Gives the fill's number, which is the `previous` of its account's next. */
  add(trade: Trade, previous: number): number {
    let at = (this.#count % FILLS_PER_BLOCK) * SLOTS;
    if (at === 0) this.#blocks.push(this.#count === 0 ? [] : new Array<unknown>(FILLS_PER_BLOCK * SLOTS));
    const block = this.#blocks[this.#blocks.length - 1] as unknown[];
    block[at++] = previous;
    block[at++] = trade.fact_id;
    block[at++] = trade.ticker;
    block[at++] = trade.side;
    block[at++] = trade.quantity;
    block[at++] = trade.price;
    block[at++] = trade.trade_id;
    block[at++] = trade.time;
    block[at] = trade.broker;
    return this.#count++;
  }

  /** An account's fills up to `last`, in the order in which they were added. */
  list(last: number): Fill[] {
    const fills: Fill[] = [];
    for (let number = last; number !== NO_FILL;) {
      const block = this.#blocks[Math.floor(number / FILLS_PER_BLOCK)] as unknown[];
      let at = (number % FILLS_PER_BLOCK) * SLOTS;
      number = block[at++] as number;
      fills.push({
        type: 'TradeExecuted',
        fact_id: block[at++] as number,
        ticker: block[at++] as string,
        side: block[at++] as Fill['side'],
        quantity: block[at++] as number,
        price: block[at++] as string,
        trade_id: block[at++] as string,
        time: block[at++] as string | undefined,
        broker: block[at] as string | undefined,
        primary_registration: undefined,
        allocation: undefined,
      });
    }
    return fills.reverse();
  }
}
