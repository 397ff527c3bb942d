import { FIRST_DAY, isDay, isMonth, LAST_DAY } from '@ajuste/calendar';
import { CONTRACTS, findContract, findSeries, unknownTicker } from '@ajuste/contracts';
import { z } from 'zod';

export const MAX_NAME_LENGTH = 128;
export const MAX_REASON_LENGTH = 1000;
export const MAX_QUANTITY = 1_000_000_000;
const MAX_SHOWN = 40;

/** A value as an error quotes it. One that is nested is not walked, as it may be nested without end. */
export function shown(input: unknown): string {
  if (typeof input === 'object' && input !== null) return Array.isArray(input) ? 'a list' : 'an object';
  const text = typeof input === 'string' ? JSON.stringify(input) : String(input);
  return text.length > MAX_SHOWN ? `${text.slice(0, MAX_SHOWN)}…` : text;
}

/** Words every failure of a field alike: what came, then what should have. */
function expected(what: string): { error: (issue: { input?: unknown }) => string } {
  return { error: ({ input }) => (input === undefined ? 'is missing' : `${shown(input)} is not ${what}`) };
}

/** NUL and half of a surrogate pair survive neither UTF-8 nor PostgreSQL. */
const UNSTORABLE = /[\0\p{Surrogate}]/u;

/** An accent is stored composed, so that names that print alike are one name. */
function text(maxLength: number): z.ZodString {
  return z
    .string(expected('text: put it in quotes'))
    .trim()
    .normalize()
    .min(1, 'is empty')
    .max(maxLength, `is longer than ${maxLength} characters`)
    .refine((value) => !UNSTORABLE.test(value), 'has a NUL or a broken character');
}

export const name = text(MAX_NAME_LENGTH);
export const reason = text(MAX_REASON_LENGTH);

const A_DAY = expected(`a date from ${FIRST_DAY} to ${LAST_DAY} in the form YYYY-MM-DD`);
const isCalendarDay = (value: string): boolean => isDay(value) && value >= FIRST_DAY && value <= LAST_DAY;
export const day = z.string(A_DAY).refine(isCalendarDay, A_DAY).meta({ format: 'date' });

const A_MONTH = expected('a month in the form YYYY-MM');
export const month = z
  .string(A_MONTH)
  .refine(isMonth, A_MONTH)
  .meta({ examples: ['2021-08'] });

const A_PERIOD = expected(`a date from ${FIRST_DAY} to ${LAST_DAY} (YYYY-MM-DD), or for IPCA a month (YYYY-MM)`);
export const dayOrMonth = z.string(A_PERIOD).refine((value) => isCalendarDay(value) || isMonth(value), A_PERIOD);

const A_TIME = expected('a time of day such as 14:05:09.250');
/** Stored with seconds and no trailing zeros, so that times sort as text. */
export const time = z
  .string(A_TIME)
  .regex(/^([01]?\d|2[0-3]):[0-5]\d(:[0-5]\d(\.\d{1,9})?)?$/, A_TIME)
  .transform((value) => {
    const [hours = '', minutes = '', seconds = '00'] = value.split(':');
    return `${hours.padStart(2, '0')}:${minutes}:${seconds.includes('.') ? seconds.replace(/\.?0*$/, '') : seconds}`;
  });

/** One spelling for each value: 05.1570 is 5.157. */
function plainDecimal(value: string | number): string {
  const [, sign, whole = '', fraction = ''] = /^([+-]?)0*(\d+?)(?:\.(\d*?)0*)?$/.exec(String(value)) ?? [];
  const digits = fraction ? `${whole}.${fraction}` : whole;
  return sign === '-' && digits !== '0' ? `-${digits}` : digits;
}

const A_DECIMAL = {
  error: ({ input }: { input?: unknown }): string =>
    typeof input === 'number'
      ? `${input} is a binary float, which may have lost digits: send it as text, "${input}"`
      : expected('a number such as 14.8, with at most 15 digits on each side of the point').error({ input }),
};
export const figure = z
  .union([z.string().regex(/^[+-]?\d{1,15}(\.\d{1,15})?$/, A_DECIMAL), z.int(A_DECIMAL)], A_DECIMAL)
  .transform(plainDecimal);
export const figureFromZero = figure.refine((value) => !value.startsWith('-'), 'must not be negative');
export const positiveFigure = figure.refine((value) => !value.startsWith('-') && value !== '0', 'must be above zero');
export const reais = figure.refine((value) => !/\.\d{3}/.test(value), 'must be in whole cents');

function wholeNumber(min: number, what: string): z.ZodType<number, number | string> {
  const message = expected(`${what}, up to ${MAX_QUANTITY}`);
  return z
    .union([z.int(message), z.string().regex(/^[+-]?\d{1,15}(\.0{1,2})?$/, message)], message)
    .transform((value) => Number(value) || 0)
    .refine((value) => value >= min && value <= MAX_QUANTITY, message);
}

export const positiveQuantity = wholeNumber(1, 'a positive whole number');
export const count = wholeNumber(0, 'a whole number from zero');
export const signedQuantity = wholeNumber(-MAX_QUANTITY, 'a whole number');

/** One of some words, in any letter case. */
export function oneOf<const Word extends string>(words: readonly [Word, ...Word[]]): z.ZodType<Word> {
  const spelt = (value: unknown): unknown =>
    typeof value === 'string'
      ? (words.find((word) => word.toLowerCase() === value.trim().toLowerCase()) ?? value)
      : value;
  return z.preprocess(spelt, z.enum(words, expected(words.length > 1 ? `one of ${words.join(', ')}` : words[0])));
}

const A_FLAG = expected('true or false');
export const flag = z
  .union([z.boolean(), z.enum(['true', 'false'])], A_FLAG)
  .transform((value) => value === true || value === 'true');

export const upperCased = z.string(expected('text')).trim().toUpperCase().max(MAX_SHOWN, 'is too long');

export const ticker = upperCased
  .refine((value) => findSeries(value) !== undefined, {
    error: ({ input }) => unknownTicker(String(input)),
    abort: true,
  })
  .meta({ examples: ['DI1F27'] });
export const futureTicker = ticker.refine((value) => findSeries(value)?.kind === 'future', expected('a future'));
export const optionTicker = ticker.refine((value) => findSeries(value)?.kind === 'option', expected('an option'));

export const contractCode = upperCased
  .refine(
    (value) => findContract(value) !== undefined,
    expected(`one of ${CONTRACTS.map(({ code }) => code).join(', ')}`),
  )
  .meta({ examples: ['DI1'] });
