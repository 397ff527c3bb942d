import { addDays, daysBetween, type Day } from '@ajuste/calendar';

/** Day 0 of a spreadsheet. It holds from March 1900 on, after the leap day that Excel believes in. */
const EPOCH: Day = '1899-12-30';

export const serialOfDay = (day: Day): number => daysBetween(EPOCH, day);
export const dayOfSerial = (serial: number): Day => addDays(EPOCH, serial);
