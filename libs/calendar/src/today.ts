import { DateTime } from 'luxon';
import type { Day } from './day';

/** The exchange's day at an instant, whatever the machine's time zone and locale. */
export function dayInSaoPaulo(instant: Date): Day {
  const day = DateTime.fromJSDate(instant, { zone: 'America/Sao_Paulo' }).toISODate();
  if (day === null) throw new RangeError('The instant is not a valid date');
  return day;
}
