import { addDays, addMonths, daysIn, monthOf, next, onOrAfter, previous } from './calendar';
import { missing } from './history';
import { growth, num, power, r2, r3, t2, t7 } from './numbers';
import { remembered } from './remembered';
import { codeOf, expiryMonth, tickerOf } from './tickers';

/** Rates, prices and what is worked out from them. All IPCA figures come out in the first base. */
export function marketOf(facts, terms) {
  const { calendar } = terms;
  const sessionBefore = (day) => previous(day, calendar.isSession);
  const required = (key) => facts.find(key) ?? missing(key);
  const rate = (index, date) => num(required({ type: 'RatePublished', index, date }).value);

  const inFirstBase = (value, applies) =>
    facts
      .all('IndexRebased')
      .filter(applies)
      .reduce((figure, rebase) => figure.times(rebase.old_value).div(rebase.new_value), num(value));
  const indexOn = (day, value) => inFirstBase(value, (rebase) => rebase.date <= day);
  const priceOn = (ticker, day, price) => (codeOf(ticker) === 'IAP' ? indexOn(day, price) : num(price));

  function ipca(ticker, month) {
    const fact = facts.ipca(month, terms.life(ticker).end);
    if (!fact) missing({ type: 'RatePublished', index: 'IPCA', date: month });
    return inFirstBase(fact.value, (rebase) => rebase.first_month <= month);
  }

  function latestIpca(ticker, day) {
    const isOut = (month) =>
      (facts.ipca(month, terms.life(ticker).end)?.published ?? `${addMonths(month, 1)}-15`) <= day;
    let month = addMonths(monthOf(day), -1);
    while (!isOut(month)) month = addMonths(month, -1);
    return ipca(ticker, month);
  }

  function settlement(ticker, date) {
    const { price, rate } = required({ type: 'PriceSettled', ticker, date });
    return price === undefined ? terms.pu(ticker, date, rate) : priceOn(ticker, date, price);
  }

  function projection(cycleStart, day) {
    const latest = facts
      .all('RatePublished')
      .filter(({ index, date }) => index === 'IPCA_PROJECTION' && date >= cycleStart && date <= day)
      .sort((a, b) => a.date.localeCompare(b.date))
      .at(-1);
    return latest?.value ?? missing({ type: 'RatePublished', index: 'IPCA_PROJECTION', date: cycleStart });
  }

  function prt(ticker, day, { of2005 = false, projectedOn = day } = {}) {
    const given = facts.find({ type: 'RatePublished', index: 'PRT', date: day });
    if (given) return indexOn(day, given.value);
    const month = addMonths(monthOf(day), day.slice(8) < '15' ? -1 : 0);
    const [a, b] = [`${month}-15`, `${addMonths(month, 1)}-15`];
    const base = ipca(ticker, addMonths(month, -1));
    const shift = of2005 ? 1 : 0;
    const since = (end) => calendar.knownOn(day).count(addDays(a, shift), addDays(end, shift));
    if (since(day) === 0) return of2005 ? r3(base) : r2(base);
    if (!of2005) return r2(base.times(growth(projection(a, projectedOn), since(day), since(b))));
    const iap = settlement(tickerOf('IAP', monthOf(b)), sessionBefore(addDays(day, 1)));
    return r3(base.times(power(iap.div(base), since(day), since(b))));
  }

  /** F(d), on the terms of the session being adjusted. */
  function factor(ticker, d, session) {
    const f = calendar.hasRates(d) ? t7(growth(rate('DI', d), 1)) : num(1);
    const over = (later, earlier) => t7(f.div(t7(later.div(earlier))));
    if (codeOf(ticker) === 'DI1') return f;
    if (codeOf(ticker) === 'DDI') {
      return calendar.hasRates(d) ? over(rate('PTAX', d), rate('PTAX', previous(d, calendar.hasRates))) : f;
    }
    if (!terms.has2005Terms(ticker, session)) return over(prt(ticker, next(d, calendar.isBusinessDay)), prt(ticker, d));
    const old = { of2005: true };
    return over(prt(ticker, d, old), prt(ticker, previous(d, calendar.isBusinessDay), old));
  }

  function correctedPrevious(ticker, day) {
    const price = settlement(ticker, sessionBefore(day));
    if (['IAP', 'DIL'].includes(codeOf(ticker))) return price;
    const days = daysIn(sessionBefore(day), day, calendar.isBusinessDay);
    return r2(days.reduce((value, d) => value.times(factor(ticker, d, day)), price));
  }

  function pointValue(ticker, day) {
    const point = terms.point(codeOf(ticker), day);
    if (codeOf(ticker) === 'DDI') return point.times(rate('PTAX', previous(day, calendar.hasRates)));
    if (codeOf(ticker) !== 'DAP') return point;
    const eve = previous(day, calendar.isBusinessDay);
    const of2005 = terms.has2005Terms(ticker, day);
    return point.times(of2005 ? prt(ticker, eve, { of2005 }) : prt(ticker, day, { projectedOn: eve }));
  }

  /** The settlement price, or on the last day the final price. */
  function closingPrice(ticker, day) {
    const { due, end, closeOut } = terms.life(ticker);
    if (day < due) return settlement(ticker, day);
    if (closeOut) return closeOut.price ? priceOn(ticker, end, closeOut.price) : settlement(ticker, sessionBefore(due));
    if (codeOf(ticker) === 'IAP') return ipca(ticker, addMonths(expiryMonth(ticker), -1));
    if (codeOf(ticker) === 'DIL') return settlement(terms.underlying(ticker), onOrAfter(due, calendar.isSession));
    return num(100_000);
  }

  /** For one contract long. */
  const adjustment = (ticker, day, reference) =>
    t2(closingPrice(ticker, day).minus(reference).times(pointValue(ticker, day)));

  const tradePrice = ({ ticker, date, price }) =>
    codeOf(ticker) === 'IAP' ? indexOn(date, price) : terms.pu(ticker, date, price);

  return {
    ipca,
    latestIpca,
    correctedPrevious: remembered(correctedPrevious),
    pointValue: remembered(pointValue),
    closingPrice,
    adjustment,
    tradePrice,
  };
}
