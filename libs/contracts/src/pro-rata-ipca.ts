import { addDays, addMonths, monthOf, type Day } from '@ajuste/calendar';
import type { Valuation } from './contract';
import { compound, power, type Decimal } from './decimal';
import { iap } from './definitions/iap';
import { futureOf } from './months';
import { settlementPrice } from './valuation';

/** The latest calendar 15th on or before the day and the next one, neither rolled, and the month of the base IPCA. */
function cycleOf(day: Day): { start: Day; end: Day; baseMonth: string } {
  const month = day.slice(8) >= '15' ? monthOf(day) : addMonths(monthOf(day), -1);
  return { start: `${month}-15`, end: `${addMonths(month, 1)}-15`, baseMonth: addMonths(month, -1) };
}

/** PRT on today's terms: the last IPCA, grown by the projection that was in force on `projectedOn`. */
export function proRataIpca({ market, sheet }: Valuation, day: Day, projectedOn: Day = day): Decimal {
  const given = market.givenProRata(day);
  if (given) return given;

  const { start, end, baseMonth } = cycleOf(day);
  const calendar = market.published.calendar.asKnownOn(day);
  const [elapsed, length] = [calendar.businessDays(start, day), calendar.businessDays(start, end)];
  const name = projectedOn === day ? `PRT(${day})` : `PRT(${day}), as projected on ${projectedOn}`;
  const base = market.ipca(baseMonth);
  if (elapsed === 0) return sheet.step(name, `IPCA(${baseMonth})`, base, 'r2');

  const growth = compound(market.projection(projectedOn, start), elapsed, length);
  return sheet.step(name, `IPCA(${baseMonth}) x (1 + projection/100)^(${elapsed}/${length})`, base.times(growth), 'r2');
}

/** PRT on the 2005 terms: from the last IPCA toward the price of the IAP that settles on the next one. */
export function proRataIpca2005(valuation: Valuation, day: Day): Decimal {
  const { market, sheet } = valuation;
  const given = market.givenProRata(day);
  if (given) return given;

  const { start, end, baseMonth } = cycleOf(day);
  const calendar = market.published.calendar.asKnownOn(day);
  const daysUpTo = (last: Day): number => calendar.businessDays(addDays(start, 1), addDays(last, 1));
  const [elapsed, length] = [daysUpTo(day), daysUpTo(end)];
  const base = market.ipca(baseMonth);
  if (elapsed === 0) return sheet.step(`PRT(${day})`, `IPCA(${baseMonth})`, base, 'r3');

  const future = futureOf(iap, monthOf(end));
  const session = calendar.sessionOnOrBefore(day);
  const expected = settlementPrice(valuation, future, session).times(market.baseScale(session));
  const formula = `IPCA(${baseMonth}) x (${future.ticker} / IPCA(${baseMonth}))^(${elapsed}/${length})`;
  return sheet.step(`PRT(${day})`, formula, base.times(power(expected.div(base), elapsed, length)), 'r3');
}
