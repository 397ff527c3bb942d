import { decimal } from '@ajuste/contracts';
import { dayOfSerial } from '../spreadsheet-days';
import type { TypedCell } from './table';

/** What a cell's format says of its number. `digits` pads a code with zeros, as `000000` does. */
export interface NumberFormat {
  readonly shows: 'number' | 'percent' | 'date';
  readonly digits?: number;
}

export const GENERAL: NumberFormat = { shows: 'number' };

/** Of ECMA-376's built-in formats. */
export function builtInFormat(id: number): NumberFormat {
  if (id === 9 || id === 10) return { shows: 'percent' };
  return (id >= 14 && id <= 22) || (id >= 45 && id <= 47) ? { shows: 'date' } : GENERAL;
}

const MAX_FORMAT_LENGTH = 255;

export function formatOf(code: string): NumberFormat {
  const bare = code.slice(0, MAX_FORMAT_LENGTH).replace(/"[^"]*"|[\\_*].|\[[^\]]*\]|General/gi, '');
  if (/[dmyhs]/i.test(bare)) return { shows: 'date' };
  if (bare.includes('%')) return { shows: 'percent' };
  return /^0+$/.test(bare) ? { shows: 'number', digits: bare.length } : GENERAL;
}

const STORED_NUMBER = /^-?\d{1,40}(\.\d{1,40})?(e[+-]?\d{1,2})?$/i;
const SHORT_NUMBER = /^-?[\d.]{1,15}$/;
/** A spreadsheet keeps 15 digits. Those after them, as in 14.890000000000001, are the binary float's. */
const SPREADSHEET_DIGITS = 15;
const MS_PER_DAY = 86_400_000;
const LAST_SERIAL = 2_958_465;
/** From day 0 of Windows' workbooks to that of the old Mac's. */
const DAYS_TO_1904 = 1462;

function dateText(serial: number, from1904: boolean): string {
  const instant = Math.round(serial * MS_PER_DAY);
  const [days, ms] = [Math.floor(instant / MS_PER_DAY), instant % MS_PER_DAY];
  const time = new Date(ms).toISOString().slice(11, 23);
  if (days === 0) return time;
  const day = dayOfSerial(days + (from1904 ? DAYS_TO_1904 : 0));
  return ms === 0 ? day : `${day} ${time}`;
}

/** A number as the person who typed it sees it. */
export function numberCell(stored: string, { shows, digits }: NumberFormat, from1904: boolean): TypedCell {
  if (!STORED_NUMBER.test(stored)) return { type: 'error', text: stored };
  if (shows === 'date') {
    const serial = Number(stored);
    const isDate = serial >= 0 && serial <= LAST_SERIAL;
    return isDate ? { type: 'date', text: dateText(serial, from1904) } : { type: 'error', text: stored };
  }
  const typed = SHORT_NUMBER.test(stored) ? stored : decimal(stored).toSignificantDigits(SPREADSHEET_DIGITS).toFixed();
  if (shows === 'percent') return { type: 'percent', text: decimal(typed).times(100).toFixed() };
  const text = typed.includes('.') ? typed.replace(/\.?0*$/, '') : typed;
  return { type: 'number', text: digits !== undefined && /^\d+$/.test(text) ? text.padStart(digits, '0') : text };
}
