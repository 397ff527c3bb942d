import { remembered } from './remembered';

const DAY_MS = 86_400_000;
const FIXED_HOLIDAYS = ['01-01', '04-21', '05-01', '09-07', '10-12', '11-02', '11-15', '12-25'];
/** Carnival Monday and Tuesday, Good Friday and Corpus Christi, in days from Easter. */
const MOVING_HOLIDAYS = [-48, -47, -2, 60];
const END_OF_TIME = '9999';

const serial = remembered((day) => Date.parse(day) / DAY_MS);
const dayAt = remembered((days) => new Date(days * DAY_MS).toISOString().slice(0, 10));

export const addDays = (day, days) => dayAt(serial(day) + days);
export const daysBetween = (from, to) => serial(to) - serial(from);
export const monthOf = (day) => day.slice(0, 7);

export function addMonths(month, months) {
  const index = Number(month.slice(0, 4)) * 12 + Number(month.slice(5, 7)) - 1 + months;
  return `${Math.floor(index / 12)}-${String((index % 12) + 1).padStart(2, '0')}`;
}

/** Gauss's method, with the constants of 1900 to 2099. */
function easter(year) {
  const moon = (19 * (year % 19) + 24) % 30;
  const sunday = (2 * (year % 4) + 4 * (year % 7) + 6 * moon + 5) % 7;
  const weekLate = sunday === 6 && (moon === 29 || (moon === 28 && year % 19 > 10));
  return addDays(`${year}-03-22`, moon + sunday - (weekLate ? 7 : 0));
}

const isWeekday = (day) => ![2, 3].includes(serial(day) % 7);

const isOrdinaryDay = remembered((day) => {
  const fromEaster = daysBetween(easter(Number(day.slice(0, 4))), day);
  return isWeekday(day) && !FIXED_HOLIDAYS.includes(day.slice(5)) && !MOVING_HOLIDAYS.includes(fromEaster);
});

const isB3Closure = remembered((day) => {
  const [year, date] = [Number(day.slice(0, 4)), day.slice(5)];
  if (date === '12-24' || day === '2014-06-12') return true;
  if (date === '01-25' || date === '07-09') return year <= 2021 && day !== '2020-07-09';
  if (date === '11-20') return year >= 2006 && year <= 2019;
  return day === previous(`${year + 1}-01-01`, isWeekday);
});

export function onOrAfter(day, fits) {
  while (!fits(day)) day = addDays(day, 1);
  return day;
}

export function previous(day, fits) {
  do day = addDays(day, -1);
  while (!fits(day));
  return day;
}

export const next = (day, fits) => onOrAfter(addDays(day, 1), fits);

/** The days in [from, to) that fit. */
export function daysIn(from, to, fits) {
  const days = [];
  for (let day = from; day < to; day = addDays(day, 1)) if (fits(day)) days.push(day);
  return days;
}

const ordinaryDaysIn = remembered((from, to) => daysIn(from, to, isOrdinaryDay));

/** Business days and sessions, given `HolidayDeclared` and `ExtraordinaryHoliday` facts. */
export function calendarOf(declared = [], extraordinary = []) {
  const knownOn = (today) => {
    const isDeclared = (day, calendar) =>
      declared.some((holiday) => holiday.date === day && holiday.calendar === calendar && holiday.known_from <= today);
    const isBlackAwarenessDay = (day) => today >= '2023-12-26' && day >= '2024' && day.endsWith('11-20');
    const isAdded = (day) => isBlackAwarenessDay(day) || isDeclared(day, 'national');
    const isBusinessDay = (day) => isOrdinaryDay(day) && !isAdded(day);
    return {
      isBusinessDay,
      isScheduled: (day) => isBusinessDay(day) && !isB3Closure(day) && !isDeclared(day, 'b3'),
      count: (from, to) => ordinaryDaysIn(from, to).filter((day) => !isAdded(day)).length,
    };
  };
  const { isBusinessDay, isScheduled } = knownOn(END_OF_TIME);
  const lost = (day) => extraordinary.find((holiday) => holiday.date === day);
  return {
    knownOn,
    isBusinessDay,
    isScheduled,
    isSession: (day) => isScheduled(day) && !lost(day),
    hasRates: (day) => isBusinessDay(day) && lost(day)?.di_published !== false,
  };
}
