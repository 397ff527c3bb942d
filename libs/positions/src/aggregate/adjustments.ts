import type { Posting } from '../entry';
import { escapeText } from '../entry-id';
import { FutureDay } from '../market';
import type { Fill } from './fills';
import { dayTradeQuantities, inMatchingOrder } from './day-trades';
import { chargeFees, type Position } from './position';

/** Adjusts the contracts brought from the previous session. */
export function carry({ session: { day }, findings, quantity, postings }: Position): void {
  const worked = quantity !== 0 && day instanceof FutureDay ? day.carry() : undefined;
  const adjustment = worked && findings.use(worked);
  if (!worked || !adjustment) return;
  postings.push({
    ticker: day.series.ticker,
    slot: 'carry',
    kind: 'carry_adjustment',
    quantity,
    amount: adjustment.cash * BigInt(quantity),
    price: adjustment.price,
    reference_price: adjustment.reference_price,
    working: [worked.sheet],
  });
}

function postingOf({ session: { day }, findings }: Position, fill: Fill, quantity: number, dayTrades: number): Posting {
  const { ticker, side, trade_id, allocation } = fill;
  const slot = `${side}.${escapeText(trade_id)}${allocation ? `.${escapeText(allocation.allocation_id)}` : ''}`;
  const facts = allocation ? [fill.fact_id, allocation.fact_id] : [fill.fact_id];
  const note = fill.primary_registration ? 'primary registration' : undefined;

  if (day instanceof FutureDay) {
    const worked = day.trade(fill.price);
    const adjustment = findings.use(worked);
    return {
      ticker,
      slot,
      kind: 'trade_adjustment',
      quantity,
      amount: (adjustment?.cash ?? 0n) * BigInt(quantity),
      price: adjustment?.price,
      reference_price: adjustment?.reference_price,
      trade_id,
      day_trade_quantity: dayTrades,
      note,
      working: [worked.sheet],
      facts,
    };
  }
  const worked = day.premium(fill.price);
  const premium = findings.use(worked);
  const [amount, price, working] = [-(premium?.cost(quantity) ?? 0n), premium?.price, [worked.sheet]];
  return {
    ticker,
    slot,
    kind: 'premium',
    quantity,
    amount,
    price,
    trade_id,
    day_trade_quantity: dayTrades,
    note,
    working,
    facts,
  };
}

/** Books the session's trades, with their day trades and fees. */
export function trade(position: Position): void {
  const { day, events } = position.session;
  const fills = events.filter((event) => event.type === 'TradeExecuted').sort(inMatchingOrder);
  if (fills.length === 0) return;
  if (!day.tradable) {
    const cause = `${day.series.ticker} cannot trade on ${day.date}: its last trading day is ${day.life.lastTradingDay}`;
    for (const fill of fills) position.findings.object(fill.fact_id, cause);
    return;
  }

  const dayTrades = dayTradeQuantities(fills);
  const longSide = day.series.contract.inverted ? 'sell' : 'buy';
  fills.forEach((fill, index) => {
    const quantity = fill.side === longSide ? fill.quantity : -fill.quantity;
    const posting = postingOf(position, fill, quantity, dayTrades[index] ?? 0);
    position.quantity += quantity;
    position.postings.push(posting);
    chargeFees(position, 'trade', posting);
  });
}

/** Books the contracts that options and deliveries opened, like trades at their PU. */
export function takeBirths(position: Position): void {
  const { day, births } = position.session;
  for (const { ticker, quantity, price, of, by, working, facts } of births) {
    if (!(day instanceof FutureDay) || day.phase === 'idle' || day.phase === 'ended') {
      const notice = day.life.closeOut ?? day.life.postponement;
      if (!notice) throw new Error(`${of} ends in ${ticker}, which is not open on ${day.date}`);
      position.findings.object(
        notice.fact_id,
        `it leaves ${ticker} shut on ${day.date}, when the ${by} of ${of} opens it`,
      );
      continue;
    }
    const worked = day.bornAt(price);
    const adjustment = position.findings.use(worked);
    position.quantity += quantity;
    position.postings.push({
      ticker,
      slot: `${by}.${of}`,
      kind: 'trade_adjustment',
      quantity,
      amount: (adjustment?.cash ?? 0n) * BigInt(quantity),
      price: adjustment?.price,
      reference_price: price,
      day_trade_quantity: 0,
      note: `${by} of ${of}`,
      working: [working, worked.sheet],
      facts,
    });
  }
}
