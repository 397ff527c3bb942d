import { FIRST_DAY, isDay, isMonth, LAST_DAY, type Month } from '@ajuste/calendar';
import { dayOfSerial, serialOfDay } from '../spreadsheet-days';
import { fold, narrow } from './spelling';

export type DateOrder = 'dmy' | 'mdy';

/** The day, or the month, in each order that can give one. */
export type DateReadings = Partial<Record<DateOrder, string>>;

const MONTH_NAMES = [
  'janeiro fevereiro marco abril maio junho julho agosto setembro outubro novembro dezembro',
  'january february march april may june july august september october november december',
].map((names) => names.split(' '));

function monthNumber(text: string): string {
  if (/^\d+$/.test(text)) return text.padStart(2, '0');
  const word = fold(text);
  const index = Math.max(...MONTH_NAMES.map((names) => names.findIndex((name) => name.startsWith(word))));
  return word.length < 3 ? '' : String(index + 1).padStart(2, '0');
}

/** Two digits are a year from 1970 to 2069. */
const fullYear = (year: string): string => (year.length > 2 ? year : `${year < '70' ? '20' : '19'}${year}`);

function dayOf(year: string, month: string, day: string): string | undefined {
  const text = `${fullYear(year)}-${monthNumber(month)}-${day.padStart(2, '0')}`;
  return isDay(text) ? text : undefined;
}

const MONTH_FORMS = [
  /^(?<year>\d{4})[-/.](?<month>\d\d?)$/,
  /^(?<year>(?:19|20)\d\d)(?<month>\d\d)$/,
  /^(?<month>\d\d?)[-/.](?<year>\d{4})$/,
  /^(?<month>\p{L}+)\.?(?:[-/ ]| de )(?<year>\d{4}|\d\d)$/u,
];

/** `2021-08`, `202108`, `08/2021`, `ago/21` or `agosto 2021`. */
export function monthIn(text: string): Month | undefined {
  const { year = '', month = '' } = MONTH_FORMS.map((form) => form.exec(text)).find(Boolean)?.groups ?? {};
  const found = `${fullYear(year)}-${monthNumber(month)}`;
  return isMonth(found) ? found : undefined;
}

const ONE_READING = [
  /^(?<year>\d{4})([-/.])(?<month>\d\d?)\2(?<day>\d\d?)$/,
  /^(?<year>(?:19|20)\d\d)(?<month>\d\d)(?<day>\d\d)$/,
  /^(?<day>\d\d?)(?:[-/ ]| de )(?<month>\p{L}+)\.?(?:[-/ ]| de )(?<year>\d{4}|\d\d)$/u,
  /^(?<month>\p{L}+)\.? (?<day>\d\d?),? (?<year>\d{4})$/u,
];
/** With dashes, two digits at the end may be the day of a date whose year comes first. */
const EITHER_ORDER = /^(\d\d?)([-/.])(\d\d?)\2(\d{4}|(?<!-)\d\d)$/;
/** A time of day in Brasília, or a midnight that only says where the date was written. */
const TIME_AFTER =
  /[T ](?:\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[AP]M|-03:?00)?|00:00:00(?:\.0+)?(?:Z|[+-]\d\d:?\d\d))$/i;
const SERIAL = /^(\d{5})(?:[.,]\d+)?$/;
const MAX_LENGTH = 64;

function onlyReading(text: string): string | undefined {
  const serial = Number(SERIAL.exec(text)?.[1]);
  if (serial >= serialOfDay(FIRST_DAY) && serial <= serialOfDay(LAST_DAY)) return dayOfSerial(serial);
  const parts = ONE_READING.map((form) => form.exec(text)).find(Boolean)?.groups;
  return parts ? dayOf(parts.year ?? '', parts.month ?? '', parts.day ?? '') : monthIn(text);
}

export function dateReadingsOf(cell: string): DateReadings {
  if (cell.length > MAX_LENGTH) return {};
  const text = narrow(cell).replace(TIME_AFTER, '');
  const [, first, , second = '', year = ''] = EITHER_ORDER.exec(text) ?? [];
  if (first !== undefined) return { dmy: dayOf(year, second, first), mdy: dayOf(year, first, second) };
  const date = onlyReading(text);
  return { dmy: date, mdy: date };
}

export function provenOrder({ dmy, mdy }: DateReadings): DateOrder | undefined {
  if ((dmy === undefined) === (mdy === undefined)) return undefined;
  return dmy === undefined ? 'mdy' : 'dmy';
}

const PLAIN_TIME = /^\d\d:\d\d:\d\d(\.\d+)?$/;
const TIME = /^(?:\S+[T ])?(\d\d?)[:h](\d\d)(?::(\d\d(?:[.,]\d+)?))?(?: ?([AP])M|-03:?00)?$/i;

/** `14h05`, `2:05:09 PM` and `2021-09-22 14:05:09,250` as a fact spells them. It refuses the rest. */
export function timeOf(text: string): string {
  if (text.length > MAX_LENGTH || PLAIN_TIME.test(text)) return text;
  const [, hours, minutes, seconds = '00', half] = TIME.exec(narrow(text)) ?? [];
  if (hours === undefined || (half && Number(hours) > 12)) return text;
  const hour = half ? (Number(hours) % 12) + (half.toUpperCase() === 'P' ? 12 : 0) : hours;
  return `${hour}:${minutes}:${seconds.replace(',', '.')}`;
}
