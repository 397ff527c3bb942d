import { createHash } from 'node:crypto';
import { addMonths, Calendar, daysBetween, monthOf, monthsBetween, type Day, type Month } from '@ajuste/calendar';
import { decimal, listingOn, quote, seriesOf } from '@ajuste/contracts';

// A made-up market. Its figures have the size and the shape of real ones, and none of them was ever published.

export const calendar = new Calendar();

const ORIGIN: Day = '2024-12-01';
const SWING_DAYS = 16;

/** A whole number in [0, below), always the same for one key. */
export function draw(key: string, below: number): number {
  return createHash('sha256').update(key).digest().readUInt32BE() % below;
}

/** From -100 to 100: a slow swing with some noise on it. */
function mood(subject: string, date: Day): number {
  const phase = (daysBetween(ORIGIN, date) + 10 * SWING_DAYS + draw(subject, SWING_DAYS)) % (2 * SWING_DAYS);
  return 10 * Math.abs(phase - SWING_DAYS) - 80 + draw(`${subject} ${date}`, 41) - 20;
}

/** In thousandths: the quote at expiry, how much higher it is far from it, and how far the mood moves it there. */
const CURVES: Readonly<Record<string, readonly [near: number, rise: number, swing: number]>> = {
  DI1: [12_150, 3400, 250],
  DIL: [13_900, 1700, 250],
  DDI: [5600, 1100, 120],
  DAP: [6900, 900, 100],
  IAP: [7_070_000, 1_200_000, 9000],
};
const HALF_RISE_DAYS = 190;
const HALF_RISE_DAYS_OF_AN_INDEX = 1100;

function listing(ticker: string, date: Day): ReturnType<typeof listingOn> {
  return listingOn(seriesOf(ticker), date, calendar);
}

export const isTraded = (ticker: string, date: Day): boolean => date <= listing(ticker, date).lastTradingDay;

/** A future's settlement quote, or one so many ticks away from it. */
export function quoteOf(ticker: string, date: Day, ticksAway = 0): string {
  const { code, inverted } = seriesOf(ticker).contract;
  const { expiry, tick } = listing(ticker, date);
  const [near, rise, swing] = CURVES[code] ?? [];
  if (near === undefined || rise === undefined || swing === undefined) throw new RangeError(`${code} has no curve`);
  const days = daysBetween(inverted ? date : ORIGIN, expiry);
  const distance = decimal(days).div(days + (inverted ? HALF_RISE_DAYS : HALF_RISE_DAYS_OF_AN_INDEX));
  const slope = decimal(swing * mood(code, date))
    .div(100)
    .plus(rise);
  return slope.times(distance).plus(near).div(1000).toNearest(tick).plus(decimal(tick).times(ticksAway)).toFixed(3);
}

export function pricesFile(date: Day, tickers: readonly string[]): string[] {
  const rows = tickers
    .filter((ticker) => isTraded(ticker, date))
    .map((ticker) => quote({ ticker, date, rate: quoteOf(ticker, date) }, calendar))
    .map(({ ticker, pu, rate }) => `${date},${ticker},${pu},${rate ?? ''}`);
  return ['date,ticker,price,rate', ...rows];
}

/** The month in which the IPCA's cycle that holds the day began, on the 15th. */
const cycleOf = (date: Day): Month => addMonths(monthOf(date), date.slice(8) < '15' ? -1 : 0);

function ipcaRow(month: Month): string {
  return `${month},IPCA,${decimal('1.004').pow(monthsBetween('2024-11', month)).times(7080).toFixed(2)}`;
}

/** What came out since the session before. The first file of a book also has the inflation figures then in force. */
export function ratesFile(date: Day, isFirst: boolean): string[] {
  const previous = calendar.previousSession(date);
  const rows = ['date,index,value'];
  for (let day = previous; day < date; day = calendar.nextBusinessDay(day)) {
    const ptax = decimal(61_000 + 6 * mood('PTAX', day)).div(10_000);
    rows.push(`${day},DI,12.15`, `${day},PTAX,${ptax.toFixed(4)}`);
  }
  const cycle = cycleOf(date);
  if (isFirst) rows.push(ipcaRow(addMonths(cycle, -2)));
  if (isFirst || cycle !== cycleOf(previous)) {
    rows.push(ipcaRow(addMonths(cycle, -1)), `${calendar.nextBusinessDay(`${cycle}-14`)},IPCA_PROJECTION,0.40`);
  }
  return rows;
}
