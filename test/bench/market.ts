import { existsSync, readFileSync } from 'node:fs';
import { Calendar } from '@ajuste/calendar';
import Decimal from 'decimal.js';

export const DAY = '2021-09-22';
export const calendar = new Calendar().asKnownOn(DAY);

const Plain = Decimal.clone({ precision: 40 });
const SHARED = new URL('../../../shared/data/', import.meta.url);
const LETTERS = 'FGHJKMNQUVXZ';

function daysToExpiry(ticker, date) {
  const month = String(LETTERS.indexOf(ticker[3]) + 1).padStart(2, '0');
  return calendar.businessDays(date, calendar.sessionOnOrAfter(`20${ticker.slice(4)}-${month}-01`));
}

/** The formulas once more, in plain decimal.js, so that the benchmark checks the product against something else. */
export const plain = {
  pu: (ticker, date, rate) =>
    new Plain(100000)
      .div(
        new Plain(rate)
          .div(100)
          .plus(1)
          .pow(new Plain(daysToExpiry(ticker, date)).div(252)),
      )
      .toFixed(2, Plain.ROUND_HALF_UP),
  rate: (ticker, date, pu) =>
    new Plain(100000)
      .div(pu)
      .pow(new Plain(252).div(daysToExpiry(ticker, date)))
      .minus(1)
      .times(100),
  carried: (price, di) =>
    new Plain(di)
      .div(100)
      .plus(1)
      .pow(new Plain(1).div(252))
      .toDP(7, Plain.ROUND_DOWN)
      .times(price)
      .toFixed(2, Plain.ROUND_HALF_UP),
  cents: (price) => BigInt(new Plain(price).times(100).toFixed(0)),
};

export function sessionsFrom(first, count) {
  const sessions = [first];
  while (sessions.length < count) sessions.push(calendar.nextSession(sessions.at(-1)));
  return sessions;
}

/** Made-up prices of maturities that outlive a year of sessions. `prices[date][ticker]` is a PU. */
export function madeUpMarket(sessions) {
  const tickers = [23, 24, 25, 26, 27, 28, 29, 30, 31].flatMap((year) =>
    [...'FJNV'].map((letter) => `DI1${letter}${year}`),
  );
  const pricesOn = (date, index) =>
    Object.fromEntries(
      tickers.map((ticker, rank) => [ticker, plain.pu(ticker, date, `9.${100 + 20 * rank + (index % 7)}`)]),
    );
  const prices = Object.fromEntries(sessions.map((date, index) => [date, pricesOn(date, index)]));
  return { source: 'made-up prices', sessions, tickers, prices, di: () => '6.15' };
}

/** B3's DI1 prices from 2021-09-22 on where ../shared has them, and made-up ones where not. */
export function marketOf(sessionCount) {
  const sessions = sessionsFrom(DAY, sessionCount);
  if (!existsSync(SHARED)) return madeUpMarket(sessions);
  const rows = (file) =>
    readFileSync(new URL(file, SHARED), 'utf8')
      .split('\n')
      .map((line) => line.split(','));
  const settled = rows('settlements.csv').filter(
    ([date, ticker]) => sessions.includes(date) && ticker.startsWith('DI1'),
  );
  const pricesOn = (date) =>
    Object.fromEntries(settled.filter((row) => row[0] === date).map((row) => [row[1], row[3]]));
  const prices = Object.fromEntries(sessions.map((date) => [date, pricesOn(date)]));
  const di = new Map(
    rows('rates.csv')
      .filter((row) => row[1] === 'DI')
      .map((row) => [row[0], row[2]]),
  );
  return { source: "B3's prices", sessions, tickers: Object.keys(prices[DAY]), prices, di: (date) => di.get(date) };
}

/** The prices and rates files of a market. */
export function marketFiles({ sessions, prices, di }) {
  const rates = ['date,index,value'];
  for (let day = sessions[0]; day < sessions.at(-1); day = calendar.nextBusinessDay(day))
    rates.push(`${day},DI,${di(day)}`);
  const rows = sessions.flatMap((date) =>
    Object.entries(prices[date]).map(([ticker, price]) => `${date},${ticker},${price}`),
  );
  return { 'rates.csv': `${rates.join('\n')}\n`, 'prices.csv': `date,ticker,price\n${rows.join('\n')}\n` };
}
