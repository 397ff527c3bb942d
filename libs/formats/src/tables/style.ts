import type { ReadOptions } from '../options';
import { quoted } from '../unreadable';
import { dateReadingsOf, provenOrder, type DateOrder } from './dates';
import { provenMark, readingsOf, type Mark, type NumberKind } from './numbers';

/** A cell has two readings, and the rest of the file has not been asked yet. */
export class Question {
  constructor(readonly about: 'mark' | 'order') {}
}

/** A cell's value, why it has none, or what must be known first. */
export type Answer = string | { readonly cause: string } | Question;

/** What a file's separator and language suggest, where no cell proves anything. */
export interface Habits {
  readonly mark?: Mark;
  readonly brazilian: boolean;
}

/** A choice, and the flag or the cell that made it. */
interface Proof<Choice> {
  readonly choice: Choice;
  readonly line?: number;
}

const MARK_FLAGS = '--decimal comma or --decimal point';
const ORDERS: Record<DateOrder, string> = { dmy: 'the day first', mdy: 'the month first' };

/**
 * How one table writes numbers and dates. The first cell that has only one reading settles it, and a later cell that
 * disagrees is refused. So a file is searched ahead only when a cell with two readings comes before any proof.
 */
export class Style {
  #mark: Proof<Mark> | undefined;
  #order: Proof<DateOrder> | undefined;
  #brazilian: boolean;
  #searchedToEnd = false;
  readonly #habitualMark: Mark | undefined;

  constructor({ mark, brazilian }: Habits, { decimal, dateOrder }: Pick<ReadOptions, 'decimal' | 'dateOrder'>) {
    this.#habitualMark = mark;
    this.#brazilian = brazilian;
    this.#mark = decimal && { choice: decimal };
    this.#order = dateOrder && { choice: dateOrder };
  }

  isAnswered({ about }: Question): boolean {
    return about === 'mark' ? this.#mark !== undefined : this.#order !== undefined || this.#isBrazilian();
  }

  sawEveryRow(): void {
    this.#searchedToEnd = true;
  }

  sawPortuguese(): void {
    this.#brazilian = true;
  }

  number(text: string, kind: NumberKind, line: number): Answer {
    const readings = readingsOf(text, kind);
    const { point, comma } = readings;
    if (point === comma) return point ?? { cause: `${quoted(text)} is not a number` };
    const proven = provenMark(readings);
    if (proven) this.#mark ??= { choice: proven, line };

    if (!this.#mark && !this.#searchedToEnd) return new Question('mark');
    const mark = this.#mark?.choice ?? this.#markByHabit(text, kind);
    const value = mark && readings[mark];
    if (value === undefined && proven) return { cause: this.#otherMark(text, proven) };
    // Only a flag makes one contract of 1.000.
    const fractional = kind === 'count' && !proven && value?.includes('.') && !this.#isFlagged();
    if (value !== undefined && !fractional) return kind === 'count' ? value.replace(/\.0+$/, '') : value;
    if (fractional && this.#mark) {
      const style = `line ${this.#mark.line} has a decimal ${mark}`;
      return { cause: `${quoted(text)} is not a whole number, as ${style}: write it without a thousands mark` };
    }
    return { cause: `${quoted(text)} may be ${point} or ${comma}: give ${MARK_FLAGS}` };
  }

  date(text: string, line: number): Answer {
    const readings = dateReadingsOf(text);
    const { dmy, mdy } = readings;
    if (dmy === mdy) return dmy ?? { cause: `${quoted(text)} is not a date, such as 2021-09-22 or 22/09/2021` };
    const proven = provenOrder(readings);
    if (proven) this.#order ??= { choice: proven, line };

    // In a Brazilian file, a date with the month first may be a slip, and must not turn the others around.
    const brazilian = this.#isBrazilian();
    if (brazilian) this.#order ??= { choice: 'dmy', line };
    if (!this.#order && !this.#searchedToEnd) return new Question('order');
    const { choice, line: proofLine } = this.#order ?? {};
    const doubted = !proven && choice === 'mdy' && proofLine !== undefined && brazilian;
    const value = choice && !doubted ? readings[choice] : undefined;
    if (value !== undefined) return value;
    if (!proven) return { cause: `${quoted(text)} may be ${dmy} or ${mdy}: give --date-order dmy or --date-order mdy` };
    const found = `${quoted(text)} has ${ORDERS[proven]}`;
    if (proofLine === undefined) return { cause: `${found}, against --date-order` };
    return {
      cause: `${found}, unlike line ${proofLine}: correct it or, if every date has, give --date-order ${proven}`,
    };
  }

  /** Habit may make a figure's mark decimal, or a count's not. It never makes a figure 1000 times larger. */
  #markByHabit(text: string, kind: NumberKind): Mark | undefined {
    const written: Mark = text.includes(',') ? 'comma' : 'point';
    return (written === this.#habitualMark) === (kind !== 'count') ? this.#habitualMark : undefined;
  }

  #isBrazilian(): boolean {
    return this.#brazilian || this.#mark?.choice === 'comma';
  }

  #isFlagged(): boolean {
    return this.#mark !== undefined && this.#mark.line === undefined;
  }

  #otherMark(text: string, proven: Mark): string {
    const other = this.#isFlagged() ? '--decimal asks for' : `line ${this.#mark?.line} has`;
    return `${quoted(text)} needs a decimal ${proven}, but ${other} a decimal ${this.#mark?.choice}`;
  }
}
