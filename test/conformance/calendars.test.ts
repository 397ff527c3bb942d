import { addDays, Calendar } from '@ajuste/calendar';
import { expect, test } from 'vitest';
import { describeWithShared, sharedRows } from '../support/shared';

const calendar = new Calendar();
const isWeekday = (day) => new Date(day).getUTCDay() % 6 !== 0;

function daysFrom(first, last) {
  const days = [];
  for (let day = first; day <= last; day = addDays(day, 1)) days.push(day);
  return days;
}

describeWithShared('the calendars against published lists', () => {
  test("the holidays from 2001 to 2099 are ANBIMA's", () => {
    const published = new Set(sharedRows('data/holidays.csv').map(({ date }) => date));
    const ours = daysFrom('2001-01-01', '2099-12-31').filter((day) => isWeekday(day) && !calendar.isBusinessDay(day));
    expect(ours).toEqual([...published].filter(isWeekday));
  });

  test('the business days without a session are those observed at B3', () => {
    const ours = daysFrom('2006-06-01', '2026-08-20').filter(
      (day) => calendar.isBusinessDay(day) && !calendar.isSession(day),
    );
    expect(ours).toEqual(sharedRows('data/closures.csv').map(({ date }) => date));
    expect(ours).toHaveLength(68);
  });

  test('a DI rate was published on every business day, and on no other', () => {
    const published = sharedRows('data/rates.csv').filter(({ index }) => index === 'DI');
    const ours = daysFrom('2005-01-03', '2026-08-20').filter((day) => calendar.isBusinessDay(day));
    expect(ours).toEqual(published.map(({ date }) => date));
  });
});
