import { quoted, Unreadable } from '../unreadable';
import type { Line } from './lines';

/** A line whose fields lie in columns, numbered from 1 with both ends included, as B3's layouts give them. */
export class FixedLine {
  constructor(private readonly source: Line) {}

  /** Refuses a line that ends before a column. Trailing blanks may be gone, so that is the last one with a value. */
  reaching(column: number): this {
    const { text, line } = this.source;
    if (text.length >= column) return this;
    throw new Unreadable(`is cut off: it has ${text.length} columns, and needs ${column}`, line);
  }

  text(from: number, to = from): string {
    return this.source.text.slice(from - 1, to).trim();
  }

  /** From `YYYYMMDD`. */
  day(from: number): string {
    return this.#digits(from, from + 7).replace(/(....)(..)(..)/, '$1-$2-$3');
  }

  /** Digits with an implied point. */
  decimal(from: number, to: number, places: number, negative = false): string {
    const digits = this.#digits(from, to).padStart(places + 1, '0');
    const whole = digits.slice(0, digits.length - places).replace(/^0+(?=\d)/, '');
    const sign = negative && /[1-9]/.test(digits) ? '-' : '';
    return places === 0 ? sign + whole : `${sign}${whole}.${digits.slice(-places)}`;
  }

  count(from: number, to = from): number {
    return Number(this.#digits(from, to));
  }

  /** Whether a column has the second of two marks, which is the negative one. */
  isNegative(column: number, [plus, minus] = ['+', '-']): boolean {
    const mark = this.text(column);
    if (mark === plus || mark === minus) return mark === minus;
    throw new Unreadable(`column ${column} has ${quoted(mark)} in place of ${plus} or ${minus}`, this.source.line);
  }

  #digits(from: number, to: number): string {
    const text = this.source.text.slice(from - 1, to);
    if (text.length === to - from + 1 && /^\d+$/.test(text)) return text;
    throw new Unreadable(`columns ${from} to ${to} have ${quoted(text)} in place of digits`, this.source.line);
  }
}

/** DOS ended a file with Ctrl-Z. */
export const isBlankLine = ({ text }: Line): boolean => text.replace('\x1a', '').trim() === '';
