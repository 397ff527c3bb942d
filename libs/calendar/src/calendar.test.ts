import { describe, expect, test } from 'vitest';
import { Calendar } from './calendar';
import { Refusal } from './refusal';

const calendar = new Calendar();
const kindOf = (of, day) => (of.isSession(day) ? 'session' : of.isBusinessDay(day) ? 'business day' : 'day off');

describe('the two calendars', () => {
  test.each([
    ['2021-02-15', 'day off', 'Carnival Monday'],
    ['2021-02-16', 'day off', 'Carnival Tuesday'],
    ['2021-02-17', 'session', 'Ash Wednesday'],
    ['2000-04-21', 'day off', 'Good Friday and Tiradentes at once'],
    ['2049-04-16', 'day off', 'Good Friday in a year that is an exception to the rule for Easter'],
    ['2076-04-17', 'day off', 'Good Friday in the other such year'],
    ['2021-06-03', 'day off', 'Corpus Christi'],
    ['2025-12-24', 'business day', 'Christmas Eve'],
    ['2023-12-29', 'business day', 'the last weekday of the year'],
    ['2021-01-25', 'business day', "São Paulo's anniversary"],
    ['2022-01-25', 'session', 'the same, once B3 stopped keeping it'],
    ['2020-07-09', 'session', 'a local holiday that the city moved'],
    ['2021-07-09', 'business day', 'the same holiday a year later'],
    ['2019-11-20', 'business day', 'a local holiday'],
    ['2023-11-20', 'session', 'neither local nor yet national'],
    ['2024-11-20', 'day off', 'a national holiday'],
    ['2014-06-12', 'business day', 'the opening of the World Cup'],
  ])('%s is a %s: %s', (day, kind) => expect(kindOf(calendar, day)).toBe(kind));

  test('steps by sessions and by business days part ways around a closure', () => {
    expect(calendar.nextBusinessDay('2025-12-23')).toBe('2025-12-24');
    expect(calendar.nextSession('2025-12-23')).toBe('2025-12-26');
    expect(calendar.previousBusinessDay('2025-12-26')).toBe('2025-12-24');
    expect(calendar.previousSession('2025-12-26')).toBe('2025-12-23');
    expect(calendar.sessionOnOrAfter('2025-12-23')).toBe('2025-12-23');
    expect(calendar.sessionOnOrBefore('2025-12-25')).toBe('2025-12-23');
  });

  test('a count includes its first day and not its last', () => {
    expect(calendar.businessDays('2025-12-23', '2025-12-23')).toBe(0);
    expect(calendar.businessDays('2025-12-23', '2025-12-26')).toBe(2);
    expect(calendar.businessDays('2025-12-25', '2025-12-29')).toBe(1);
    expect(calendar.businessDays('2025-12-26', '2025-12-23')).toBe(-2);
  });
});

describe('the calendar as known on a date', () => {
  // B3's PU of DI1F25 on 2023-12-22 needs 259 days. One session and one holiday fewer leave 257.
  test('20 November counts as a holiday from 2023-12-26', () => {
    expect(calendar.asKnownOn('2023-12-22').businessDays('2023-12-22', '2025-01-02')).toBe(259);
    expect(calendar.asKnownOn('2023-12-26').businessDays('2023-12-26', '2025-01-02')).toBe(257);
  });

  test.each([
    ['national', 'day off'],
    ['b3', 'business day'],
  ])('a declared %s holiday is a %s from the day on which it is known', (kind, then) => {
    const declared = new Calendar([{ kind, date: '2027-03-10', knownFrom: '2026-06-01' }]);
    expect(kindOf(declared.asKnownOn('2026-05-29'), '2027-03-10')).toBe('session');
    expect(kindOf(declared.asKnownOn('2026-06-01'), '2027-03-10')).toBe(then);
    expect(kindOf(declared, '2027-03-10')).toBe(then);
    expect(kindOf(new Calendar(), '2027-03-10')).toBe('session');
  });

  test('an extraordinary holiday takes the session and leaves the schedule and the day count', () => {
    const struck = new Calendar([{ kind: 'extraordinary', date: '2021-09-01' }]);
    expect(struck.nextSession('2021-08-31')).toBe('2021-09-02');
    expect(struck.scheduledSessionOnOrAfter('2021-09-01')).toBe('2021-09-01');
    expect(struck.businessDays('2021-08-31', '2021-09-02')).toBe(2);
  });
});

test.each([
  ['a day before 2000', () => calendar.isBusinessDay('1999-12-31'), /outside the calendar/],
  ['a count beyond 2099', () => calendar.businessDays('2099-01-02', '2100-01-04'), /outside the calendar/],
  ['a step beyond 2099', () => calendar.nextSession('2099-12-30'), /session after 2099-12-30 is outside/],
  ['a step before 2000', () => calendar.previousBusinessDay('2000-01-03'), /before 2000-01-03 is outside/],
  ['a day that does not exist', () => calendar.isSession('2021-02-30'), /"2021-02-30" is not a date/],
])('%s is refused', (_, ask, message) => {
  expect(ask).toThrow(Refusal);
  expect(ask).toThrow(message);
});
