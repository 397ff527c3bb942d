import { plain } from './market';

const MEMBERS = 60;
const RATES_PER_TICKER = 40;
const ACTIVE_ACCOUNTS = 50;
/** With the skew of tickers below, this leaves about 540 positions open for each 1,000 fills. */
const ACTIVE_SHARE = 0.398;

export const TRADES_HEADER = 'trade_id,date,member,account,ticker,side,quantity,price\n';

/** A seeded linear congruential generator: the same day on every machine. */
function randomFrom(seed) {
  let state = seed;
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

export function holderOf(number) {
  return { member: String(101 + (number % MEMBERS)), account: String(1_000_000 + number) };
}

function add(totals, key, amount) {
  totals.set(key, (totals.get(key) ?? 0n) + amount);
}

/** Made-up trades with both sides, as lines of CSV, and what they should give, worked out apart from the product. */
export function tradingDay(market, date, { fills, accounts, seed = 1 }) {
  const random = randomFrom(seed);
  const below = (count) => Math.floor(random() * count);
  const series = market.tickers.map((ticker) => {
    const centre = plain.rate(ticker, date, market.prices[date][ticker]).toDP(2);
    const rates = Array.from({ length: RATES_PER_TICKER }, (_, step) =>
      centre.plus(`${(step - RATES_PER_TICKER / 2) * 5}e-3`).toFixed(3),
    );
    const settlement = plain.cents(market.prices[date][ticker]);
    return {
      ticker,
      rates,
      gains: rates.map((rate) => settlement - plain.cents(plain.pu(ticker, date, rate))),
      trades: 0,
    };
  });

  const [lines, cash, positions] = [[], new Map(), new Map()];
  while (lines.length < fills) {
    const traded = series[Math.floor(random() ** 1.6 * series.length)];
    const [step, quantity, id] = [
      below(RATES_PER_TICKER),
      5 * (1 + Math.floor(random() ** 3 * 200)),
      10 * ++traded.trades,
    ];
    for (const [side, sign] of [
      ['buy', -1n],
      ['sell', 1n],
    ]) {
      const { member, account } = holderOf(
        below(random() < ACTIVE_SHARE ? Math.min(ACTIVE_ACCOUNTS, accounts) : accounts),
      );
      lines.push(`${id},${date},${member},${account},${traded.ticker},${side},${quantity},${traded.rates[step]}\n`);
      add(cash, member, sign * BigInt(quantity) * traded.gains[step]);
      add(positions, `${member},${account},${traded.ticker}`, sign * BigInt(quantity));
    }
  }
  for (const [key, quantity] of positions) if (quantity === 0n) positions.delete(key);
  return { csv: lines.join(''), cash, positions };
}

/** Each member's cash for carrying positions from one session to the next, a business day later. */
export function carryCash(market, from, to, positions) {
  const gain = (ticker) =>
    plain.cents(market.prices[to][ticker]) - plain.cents(plain.carried(market.prices[from][ticker], market.di(from)));
  const [gains, cash] = [new Map(market.tickers.map((ticker) => [ticker, gain(ticker)])), new Map()];
  for (const [key, quantity] of positions) {
    const [member, , ticker] = key.split(',');
    add(cash, member, quantity * gains.get(ticker));
  }
  return cash;
}
