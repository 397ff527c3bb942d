import { daysBetween, type Day } from '@ajuste/calendar';
import { decimal, formatPrice, Market, puOfRate, seriesOf, Worksheet } from '@ajuste/contracts';
import type { Decimal, Future } from '@ajuste/contracts';
import type { FactOf } from '../facts';
import { FutureDay, type Reference } from '../market';
import type { Concern } from './concern';
import { previousPrice, settledPrice } from './previous-session';

type Settlement = FactOf<'PriceSettled'>;

// How far a settlement price may move in a session, in percent. Nearly all of March 2020 stays inside.
const LEAST_MOVE = '0.5';
const MOVE_PER_YEAR = '1.5';
const GREATEST_MOVE = '15';
const MOVE_OF_THE_DOLLAR = '7';

/** A future whose point is in dollars has the day's exchange rate in its price, however near its expiry. */
function followsTheDollar(series: Future, date: Day, reference: Reference): boolean {
  const sheet = new Worksheet();
  series.contract.pointValue(new Market(reference, sheet, date).valuation(series, date));
  return [...sheet.inputs.keys(), ...sheet.needs.map(({ input }) => input)].some((name) => name.startsWith('PTAX'));
}

/** In percent of the price, for a move of rates alone. */
export function plausibleByTerm(date: Day, expiry: Day): Decimal {
  const byTerm = decimal(MOVE_PER_YEAR).times(daysBetween(date, expiry)).div(365).plus(LEAST_MOVE);
  return byTerm.clampedTo(LEAST_MOVE, GREATEST_MOVE);
}

function plausibleMove(series: Future, date: Day, expiry: Day, reference: Reference): Decimal {
  const move = plausibleByTerm(date, expiry);
  return followsTheDollar(series, date, reference) ? move.plus(MOVE_OF_THE_DOLLAR) : move;
}

function checkJump(series: Future, date: Day, expiry: Day, reference: Reference): Concern[] {
  const [price, previous] = [settledPrice(series, date, date, reference), previousPrice(series, date, reference)];
  if (!price || !previous) return [];
  const move = price.div(previous).minus(1).times(100);
  if (move.abs().lte(LEAST_MOVE)) return [];
  const plausible = plausibleMove(series, date, expiry, reference);
  if (move.abs().lte(plausible)) return [];
  const message =
    `the settlement price moved by ${move.toFixed(2)}%, from ${formatPrice(series, previous)} to ` +
    `${formatPrice(series, price)}: more than ${plausible.toFixed(2)}% is implausible for this series`;
  return [{ kind: 'price_jump', message }];
}

function checkRate(series: Future, { date, price, rate }: Settlement, { calendar }: Reference): Concern[] {
  if (price === undefined || rate === undefined) return [];
  const pu = puOfRate(series, date, calendar, rate);
  if (pu?.eq(price)) return [];
  const gives = pu ? formatPrice(series, pu) : 'no price';
  const message = `the settlement price is ${formatPrice(series, decimal(price))}, but its rate of ${rate} gives ${gives}`;
  return [{ kind: 'price_rate_mismatch', message }];
}

/** The book works out a final price itself, so one that B3 prints is a check on the inputs. */
function checkFinalPrice(series: Future, { date, price }: Settlement, reference: Reference): Concern[] {
  const day = new FutureDay(series, date, reference);
  const final = day.phase === 'ending' ? day.price().value : undefined;
  if (price === undefined || final === undefined || decimal(price).eq(final)) return [];
  const message = `the settlement price is ${formatPrice(series, decimal(price))}, but the book ends the series at ${final}`;
  return [{ kind: 'final_price_mismatch', message }];
}

/** Holds a settlement price against its own rate and the previous session's price, or against the final price. */
export function checkSettlement(settlement: Settlement, reference: Reference): Concern[] {
  const { ticker, date } = settlement;
  const series = seriesOf(ticker);
  if (series.kind !== 'future') return [];
  const expiry = series.contract.expiry(series.month, reference.calendar);
  if (date >= expiry) return checkFinalPrice(series, settlement, reference);
  return [...checkRate(series, settlement, reference), ...checkJump(series, date, expiry, reference)];
}
