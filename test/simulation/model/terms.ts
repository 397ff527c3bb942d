import { addDays, addMonths, calendarOf, daysBetween, onOrAfter, previous } from './calendar';
import { inForceOn, missing } from './history';
import { growth, num, r2 } from './numbers';
import { remembered } from './remembered';
import { codeOf, expiryMonth, fixedUnderlying, followsIpca } from './tickers';

const POINTS = { DI1: '1', DDI: '0.5', DAP: '0.00025', IAP: '25', DIL: '1' };
const POINTS_OF_2005 = { DAP: '0.0005', IAP: '50' };
const END_OF_2005_TERMS = '2015-09-04';

/** What follows from the calendar and the exchange's notices, with no rate or price. */
export function termsOf(facts) {
  const calendar = calendarOf(facts.all('HolidayDeclared'), facts.all('ExtraordinaryHoliday'));
  const changes = (code) => facts.all('TermsChanged').filter((change) => change.contract === code);
  const endOf2005Terms = (code) => changes(code).find((change) => change.edition)?.from ?? END_OF_2005_TERMS;
  const has2005Terms = (ticker, day) => followsIpca(ticker) && day < endOf2005Terms(codeOf(ticker));

  function point(code, day) {
    const builtIn = POINTS_OF_2005[code]
      ? [
          { from: '', point_value: POINTS_OF_2005[code] },
          { from: endOf2005Terms(code), point_value: POINTS[code] },
        ]
      : [{ from: '', point_value: POINTS[code] }];
    return num(inForceOn(day, [...builtIn, ...changes(code).filter((change) => change.point_value)]).point_value);
  }

  const expiry = (ticker, known = calendar) =>
    onOrAfter(`${expiryMonth(ticker)}-${followsIpca(ticker) ? '15' : '01'}`, known.isScheduled);

  /** On the terms that hold on `day`. */
  function lastTradingDay(ticker, day) {
    const month = expiryMonth(ticker);
    if (!has2005Terms(ticker, day)) return previous(expiry(ticker), calendar.isSession);
    const limit = codeOf(ticker) === 'IAP' ? addDays(`${addMonths(month, -1)}-15`, 1) : `${month}-01`;
    return previous(limit, calendar.isSession);
  }

  /** The day whose adjustment is the last (`due`), the session that books it (`end`), and the notice behind that. */
  function life(ticker) {
    const due = expiry(ticker);
    const postponement = facts
      .all('SettlementPostponed')
      .filter((notice) => notice.ticker === ticker && notice.until > due)
      .sort((a, b) => a.until.localeCompare(b.until))
      .at(-1);
    const end = onOrAfter(postponement?.until ?? due, calendar.isSession);
    const closeOut = facts.find({ type: 'ContractClosedOut', ticker });
    if (!closeOut || closeOut.date > end) return { due, end, postponement };
    const closed = onOrAfter(closeOut.date, calendar.isSession);
    return { due: closed < due ? closed : due, end: closed, postponement, closeOut };
  }

  function underlying(ticker) {
    const listed = (name) => facts.find({ type: 'OptionSeriesListed', ticker: name })?.underlying;
    const series = ticker.slice(0, 6);
    return (
      fixedUnderlying(ticker) ??
      listed(ticker) ??
      listed(series) ??
      missing({ type: 'OptionSeriesListed', ticker: series })
    );
  }

  function daysToExpiry(ticker, day) {
    const known = calendar.knownOn(day);
    return known.count(day, expiry(ticker, known));
  }

  function pu(ticker, day, rate) {
    const known = calendar.knownOn(day);
    if (codeOf(ticker) === 'DDI') {
      const days = daysBetween(day, expiry(ticker, known));
      return r2(num(100_000 * 36_000).div(num(rate).times(days).plus(36_000)));
    }
    const days =
      codeOf(ticker) === 'DIL'
        ? known.count(expiry(ticker, known), expiry(underlying(ticker), known))
        : daysToExpiry(ticker, day);
    return r2(num(100_000).div(growth(rate, days)));
  }

  return {
    calendar,
    has2005Terms,
    point,
    expiry,
    lastTradingDay,
    life: remembered(life),
    underlying,
    daysToExpiry: remembered(daysToExpiry),
    pu,
  };
}
