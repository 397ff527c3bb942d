import { dayNumber, dayOfNumber, isDay, isWeekend, type Day } from './day';
import { exchangeClosures, longStandingHolidays, november20, NOVEMBER_20_KNOWN_FROM } from './holidays';
import { Refusal } from './refusal';

export const FIRST_DAY: Day = '2000-01-01';
export const LAST_DAY: Day = '2099-12-31';

/** A day off that the rules do not give. */
export type CalendarNotice =
  /** `national` closes the banks and B3; `b3` closes the exchange alone. */
  | { readonly kind: 'national' | 'b3'; readonly date: Day; readonly knownFrom: Day }
  /** A scheduled session that was not held. Day counts and expiries stay as they were. */
  | { readonly kind: 'extraordinary'; readonly date: Day };

// What a day is. Each level is also every level below it.
const DAY_OFF = 0;
const BUSINESS_DAY = 1;
const SCHEDULED_SESSION = 2;
const SESSION = 3;
const LEVEL_LEFT = { national: DAY_OFF, b3: BUSINESS_DAY, extraordinary: SCHEDULED_SESSION };

const ORIGIN = dayNumber(FIRST_DAY);
const LENGTH = dayNumber(LAST_DAY) - ORIGIN + 1;

function outOfRange(what: string): Refusal {
  return new Refusal(`${what} is outside the calendar, which runs from ${FIRST_DAY} to ${LAST_DAY}`);
}

const indexes = new Map<Day, number>();

function indexOf(day: Day): number {
  let index = indexes.get(day);
  if (index === undefined) {
    if (!isDay(day)) throw new Refusal(`${JSON.stringify(day)} is not a date in the form YYYY-MM-DD`);
    if (day < FIRST_DAY || day > LAST_DAY) throw outOfRange(day);
    indexes.set(day, (index = dayNumber(day) - ORIGIN));
  }
  return index;
}

function lower(levels: Uint8Array, days: readonly Day[], level: number): void {
  for (const day of days) {
    const index = dayNumber(day) - ORIGIN;
    levels[index] = Math.min(levels[index] ?? DAY_OFF, level);
  }
}

let longStanding: Uint8Array | undefined;

function longStandingLevels(): Uint8Array {
  if (longStanding) return longStanding;
  const levels = new Uint8Array(LENGTH);
  for (let index = 0; index < LENGTH; index++) levels[index] = isWeekend(ORIGIN + index) ? DAY_OFF : SESSION;
  for (let year = 2000; year <= 2099; year++) {
    lower(levels, longStandingHolidays(year), DAY_OFF);
    lower(levels, exchangeClosures(year), BUSINESS_DAY);
  }
  return (longStanding = levels);
}

/**
 * Brazil's business days, which count interest, and B3's sessions, on which it trades, adjusts and pays.
 * A new calendar knows every holiday; `asKnownOn` gives the one that priced a trade on a past date.
 */
export class Calendar {
  readonly #notices: readonly CalendarNotice[];
  readonly #levels: Uint8Array;
  readonly #changes: readonly Day[];
  readonly #views = new Map<Day, Calendar>();
  #businessDaysBefore: Uint16Array | undefined;

  constructor(notices: readonly CalendarNotice[] = [], knownOn: Day = LAST_DAY) {
    this.#notices = notices;
    this.#levels = longStandingLevels().slice();
    if (knownOn >= NOVEMBER_20_KNOWN_FROM) {
      for (let year = 2000; year <= 2099; year++) lower(this.#levels, november20(year), DAY_OFF);
    }
    for (const notice of notices) {
      const known = notice.kind === 'extraordinary' || notice.knownFrom <= knownOn;
      if (known) lower(this.#levels, [notice.date], LEVEL_LEFT[notice.kind]);
    }
    const declared = notices.flatMap((notice) => (notice.kind === 'extraordinary' ? [] : [notice.knownFrom]));
    this.#changes = [NOVEMBER_20_KNOWN_FROM, ...declared].sort();
  }

  /** The calendar without the holidays that were announced after `day`. */
  asKnownOn(day: Day): Calendar {
    const since = this.#changes.findLast((change) => change <= day) ?? FIRST_DAY;
    let view = this.#views.get(since);
    if (!view) this.#views.set(since, (view = new Calendar(this.#notices, since)));
    return view;
  }

  isBusinessDay(day: Day): boolean {
    return this.#level(indexOf(day)) >= BUSINESS_DAY;
  }

  isSession(day: Day): boolean {
    return this.#level(indexOf(day)) === SESSION;
  }

  /** A session, or one that an extraordinary holiday called off. */
  isScheduledSession(day: Day): boolean {
    return this.#level(indexOf(day)) >= SCHEDULED_SESSION;
  }

  /** Business days in [from, to); negative when `to` comes first. */
  businessDays(from: Day, to: Day): number {
    if (!this.#businessDaysBefore) {
      const counts = (this.#businessDaysBefore = new Uint16Array(LENGTH));
      for (let index = 1, count = 0; index < LENGTH; index++) {
        counts[index] = this.#level(index - 1) >= BUSINESS_DAY ? ++count : count;
      }
    }
    return (this.#businessDaysBefore[indexOf(to)] ?? 0) - (this.#businessDaysBefore[indexOf(from)] ?? 0);
  }

  nextBusinessDay(day: Day): Day {
    return this.#seek(day, 1, 1, BUSINESS_DAY);
  }

  previousBusinessDay(day: Day): Day {
    return this.#seek(day, -1, -1, BUSINESS_DAY);
  }

  nextSession(day: Day): Day {
    return this.#seek(day, 1, 1, SESSION);
  }

  previousSession(day: Day): Day {
    return this.#seek(day, -1, -1, SESSION);
  }

  sessionOnOrAfter(day: Day): Day {
    return this.#seek(day, 0, 1, SESSION);
  }

  sessionOnOrBefore(day: Day): Day {
    return this.#seek(day, 0, -1, SESSION);
  }

  scheduledSessionOnOrAfter(day: Day): Day {
    return this.#seek(day, 0, 1, SCHEDULED_SESSION);
  }

  scheduledSessionOnOrBefore(day: Day): Day {
    return this.#seek(day, 0, -1, SCHEDULED_SESSION);
  }

  #level(index: number): number {
    return this.#levels[index] ?? DAY_OFF;
  }

  #seek(day: Day, start: number, step: 1 | -1, level: number): Day {
    for (let index = indexOf(day) + start; index >= 0 && index < LENGTH; index += step) {
      if (this.#level(index) >= level) return dayOfNumber(ORIGIN + index);
    }
    throw outOfRange(
      `The ${level === BUSINESS_DAY ? 'business day' : 'session'} ${step > 0 ? 'after' : 'before'} ${day}`,
    );
  }
}
