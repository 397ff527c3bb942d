import type { Fill } from './fills';

/** By `time`, a fill without one first, then by the log. */
export function inMatchingOrder(a: Fill, b: Fill): number {
  if (a.time !== b.time) return (a.time ?? '') < (b.time ?? '') ? -1 : 1;
  return a.fact_id - b.fact_id || (a.allocation?.fact_id ?? 0) - (b.allocation?.fact_id ?? 0);
}

/**
 * How much of each fill is a day trade: on each side, the first contracts up to the lesser of those bought
 * and sold through the same broker. The fills are one position's, in matching order.
 */
export function dayTradeQuantities(fills: readonly Fill[]): number[] {
  if (fills.length === 1) return [0];
  const brokers = new Map<string | undefined, { buy: number; sell: number }>();
  const sidesOf = ({ broker }: Fill): { buy: number; sell: number } => {
    let sides = brokers.get(broker);
    if (!sides) brokers.set(broker, (sides = { buy: 0, sell: 0 }));
    return sides;
  };

  for (const fill of fills) sidesOf(fill)[fill.side] += fill.quantity;
  for (const sides of brokers.values()) sides.buy = sides.sell = Math.min(sides.buy, sides.sell);
  return fills.map((fill) => {
    const unmatched = sidesOf(fill);
    const matched = Math.min(unmatched[fill.side], fill.quantity);
    unmatched[fill.side] -= matched;
    return matched;
  });
}
