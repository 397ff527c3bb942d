import { addMonths, monthOf } from './calendar';
import { inForceOn } from './history';
import { growth, larger, num, r2 } from './numbers';
import { codeOf, tickerOf } from './tickers';

export const TRADING_FEES = ['basic', 'exchange', 'registration'];

const HOLDING_RATES = { IAP: '0.0000036', DAP: '0.0000038' };
const both = (normal, dayTrade = normal) => ({ normal: num(normal), dayTrade: num(dayTrade) });
const FREE = both(0);

export function feesOf(facts, terms, market) {
  function basicBase(ticker, day) {
    if (codeOf(ticker) === 'DIL') {
      const month = monthOf(day);
      const firstHasExpired = terms.expiry(tickerOf('DI1', month)) <= day;
      const second = tickerOf('DI1', addMonths(month, firstHasExpired ? 2 : 1));
      return num(100_000).minus(market.correctedPrevious(second, day)).times(terms.point('DI1', day));
    }
    const final = codeOf(ticker) === 'IAP' ? market.latestIpca(ticker, day) : num(100_000);
    return final.minus(market.correctedPrevious(ticker, day)).abs().times(market.pointValue(ticker, day));
  }

  function specified(fee, schedule, ticker, day) {
    const code = codeOf(ticker);
    if (fee === 'basic') return both(...['0.03', '0.015'].map((share) => basicBase(ticker, day).times(share)));
    if (code === 'DIL') {
      if (fee !== 'exchange') return FREE;
      const { normal, dayTrade } = perContract('basic', schedule, ticker, day);
      return both(normal.times('0.009'), dayTrade.times('0.009'));
    }
    const atLaunch = day >= '2005-02-18' && day < '2005-05-18';
    if (atLaunch && fee !== 'exchange') return FREE;
    const index = market.ipca(ticker, addMonths(monthOf(day), -2));
    if (fee === 'holding') return both(index.times(HOLDING_RATES[code]));
    const days = Math.min(Math.max(terms.daysToExpiry(ticker, day), 1), 105);
    const share = code === 'IAP' ? num('0.00001') : growth('0.0025', days).minus(1).times(100_000);
    const exchange = share.times(terms.point(code, day)).times(index);
    if (fee === 'registration') return both(exchange.times('0.1'));
    return both(exchange.times(atLaunch ? '0.7' : 1), exchange.times('0.35').times(atLaunch ? '0.5' : 1));
  }

  function tabled(fee, rows, days, volume) {
    const [row] = rows
      .map((row) => ({ from_days: 0, from_volume: 0, ...row }))
      .filter((row) => row.fee === fee && row.from_days <= days && row.from_volume <= volume)
      .sort((a, b) => b.from_days - a.from_days || b.from_volume - a.from_volume);
    return row && both(row.per_contract, row.day_trade_per_contract);
  }

  function perContract(fee, schedule, ticker, day, volume) {
    const { schedule: rows, minimum_basic_fee: minimum = 0 } = schedule;
    const rates =
      rows === 'specification'
        ? specified(fee, schedule, ticker, day)
        : tabled(fee, rows, terms.daysToExpiry(ticker, day), volume);
    if (!rates) return FREE;
    return fee === 'basic' ? both(larger(rates.normal, minimum), larger(rates.dayTrade, minimum)) : rates;
  }

  /** What an account pays for `contracts`, as a negative amount or zero. */
  return function charge(fee, { member, account, ticker }, day, { contracts, dayTraded = 0, volume, valuedOn = day }) {
    const schedules = facts.all('FeeScheduleSet').filter(({ contract }) => contract === codeOf(ticker));
    const schedule = inForceOn(day, schedules);
    if (!schedule || schedule.schedule === 'none') return num(0);
    const own = facts.all('AccountClassified').filter((fact) => fact.member === member && fact.account === account);
    const classes = inForceOn(day, own)?.classes ?? [];
    const discounted = classes.includes('full_member') || (classes.includes('institutional') && fee !== 'basic');
    const { normal, dayTrade } = perContract(fee, schedule, ticker, valuedOn, volume);
    const full = normal.times(contracts - dayTraded).plus(dayTrade.times(dayTraded));
    return r2(full.times(discounted ? '0.75' : 1)).negated();
  };
}
