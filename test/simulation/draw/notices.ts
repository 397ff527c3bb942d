import { addDays, addMonths, calendarOf, monthOf, previous } from '../model/calendar';
import { codeOf, followsIpca, isOption } from '../model/tickers';

const { isSession } = calendarOf();

/** Holidays fall on expiries, or just before, far more often than by chance. */
export function drawHolidays(random, days) {
  const opensCycle = (day) =>
    ['01', '15'].some((nth) => {
      const start = `${monthOf(day)}-${nth}`;
      return day >= start && previous(day, isSession) < start;
    });
  const inner = days.slice(1, -2);
  const critical = inner.filter((day, index) => opensCycle(day) || (opensCycle(days[index + 2]) && random.chance(0.4)));
  const someDay = () => random.pick(critical.length > 0 && random.chance(0.6) ? critical : inner);
  const holidays = [];
  if (random.chance(0.35)) {
    const first = days.indexOf(someDay());
    for (const date of days.slice(first, first + random.pick([1, 1, 2]))) {
      holidays.push({ type: 'ExtraordinaryHoliday', date, di_published: random.chance(0.5) });
    }
  }
  const date = someDay();
  if (random.chance(0.25) && !holidays.some((holiday) => holiday.date === date)) {
    const calendar = random.pick(['national', 'b3']);
    holidays.push({ type: 'HolidayDeclared', date, calendar, known_from: addDays(date, -random.int(0, 12)) });
  }
  return holidays;
}

export function drawRebase(random, days) {
  const date = random.pick(days);
  const first_month = addMonths(monthOf(date), random.int(-2, 0));
  return { type: 'IndexRebased', date, first_month, old_value: random.around(2500, 20, 2), new_value: '1000' };
}

/** Postponements and close-outs. A future that something else turns into or is priced by is not closed out. */
export function drawEndings(random, { sessions, tickers, terms, quotes }, relied) {
  return tickers
    .filter((ticker) => !isOption(ticker))
    .flatMap((ticker) => {
      const notices = [];
      const expiry = terms.expiry(ticker);
      let end = expiry;
      if (expiry < sessions.at(-1) && random.chance(codeOf(ticker) === 'IAP' ? 0.5 : 0.25)) {
        end = addDays(expiry, random.int(1, 6));
        const cost = codeOf(ticker) === 'IAP' && random.chance(0.7) && { opportunity_rate: '14.25' };
        notices.push({ type: 'SettlementPostponed', ticker, until: end, ...cost });
        if (random.chance(0.2)) notices.push({ ...notices[0], until: addDays(end, 2) });
      }
      const date = random.pick(sessions.filter((day) => day <= end).slice(-7));
      if (date > sessions[0] && !relied.includes(ticker) && random.chance(0.15)) {
        const price = random.chance(0.5) && { price: quotes.settlementPrice(ticker, date) };
        notices.push({ type: 'ContractClosedOut', ticker, date, ...price });
      }
      return notices;
    });
}

export function drawTermsChanges(random, { sessions, tickers }) {
  const ticker = random.pick(tickers);
  const [contract, from] = [codeOf(ticker), random.pick(sessions)];
  if (followsIpca(ticker) && sessions[0].startsWith('2015') && random.chance(0.6)) {
    return [{ type: 'TermsChanged', contract, from, edition: 'current' }];
  }
  if (isOption(ticker) || !random.chance(0.15)) return [];
  return [{ type: 'TermsChanged', contract, from, point_value: contract === 'DAP' ? '0.0004' : '1.25' }];
}

export function drawPolicy(random, from, balanced) {
  const automatic_exercise = random.chance(0.6);
  const pro_rata_assignment = balanced && (automatic_exercise || random.chance(0.9));
  return { type: 'OptionPolicySet', from, automatic_exercise, pro_rata_assignment };
}
