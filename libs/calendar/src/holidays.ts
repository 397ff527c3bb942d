import { addDays, dayNumber, isWeekend, type Day } from './day';

/** Law 14,759 made 20 November a national holiday from 2024. B3's prices count it from this session on. */
export const NOVEMBER_20_KNOWN_FROM: Day = '2023-12-26';

/** Gregorian Easter Sunday, by Gauss's rule with its two exceptions. Holds from 1900 to 2099. */
function easter(year: number): Day {
  const moon = (19 * (year % 19) + 24) % 30;
  const toSunday = (2 * (year % 4) + 4 * (year % 7) + 6 * moon + 5) % 7;
  const aWeekEarly = toSunday === 6 && (moon === 29 || (moon === 28 && year % 19 > 10));
  return addDays(`${year}-03-22`, moon + toSunday - (aWeekEarly ? 7 : 0));
}

/** The national holidays that have been known all along: all but 20 November. */
export function longStandingHolidays(year: number): Day[] {
  const fixed = ['01-01', '04-21', '05-01', '09-07', '10-12', '11-02', '11-15', '12-25'];
  const [carnivalMonday, carnivalTuesday, goodFriday, corpusChristi] = [-48, -47, -2, 60];
  const sunday = easter(year);
  return [
    ...fixed.map((day) => `${year}-${day}`),
    ...[carnivalMonday, carnivalTuesday, goodFriday, corpusChristi].map((days) => addDays(sunday, days)),
  ];
}

export function november20(year: number): Day[] {
  return year >= 2024 ? [`${year}-11-20`] : [];
}

/** Days on which the banks work and B3 holds no session. */
export function exchangeClosures(year: number): Day[] {
  let lastWeekday = `${year}-12-31`;
  while (isWeekend(dayNumber(lastWeekday))) lastWeekday = addDays(lastWeekday, -1);

  const closures = [`${year}-12-24`, lastWeekday];
  // São Paulo's own holidays, which B3 kept until 2021. In 2020 the city moved two of them and B3 opened.
  if (year <= 2021) closures.push(`${year}-01-25`);
  if (year <= 2021 && year !== 2020) closures.push(`${year}-07-09`);
  if (year >= 2006 && year <= 2019) closures.push(`${year}-11-20`);
  // The opening match of the World Cup.
  if (year === 2014) closures.push('2014-06-12');
  return closures;
}
