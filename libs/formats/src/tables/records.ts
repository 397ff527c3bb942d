import type { Context, Reading } from '../format';
import { unguarded } from '../formula-guard';
import { textOf, type Cell, type Row } from '../input/table';
import { quoted, Unreadable } from '../unreadable';
import { timeOf } from './dates';
import { foldedCells, type ColumnSpec, type Header } from './header';
import type { Mark, NumberKind } from './numbers';
import { fold, remembering, tickerOf } from './spelling';
import { Style, type Answer, type Habits, type Question } from './style';

export interface RecordOptions {
  /** Set for a publisher's format, whose style is known: flags about the user's own tables do not apply. */
  readonly publishedWith?: Mark;
  /** Rows with another ticker are skipped before their cells are read. */
  readonly keep?: (ticker: string) => boolean;
  /** Knows the first row of the notes under the table. */
  readonly endsAt?: (row: Row) => boolean;
}

type Values = Record<string, string | undefined>;

interface Field {
  readonly name: string;
  readonly index: number;
  readonly numeric: boolean;
  readonly decimals: boolean;
  read(cell: Cell, row: Row): Answer;
}

const SPREADSHEET_ERROR = /^#(N\/[AD]|(REF|VALUE|VALOR|NUM|NÚM|NULL|NULO|DIV\/0)!|(NAME|NOME)\?)$/;
/** What Excel makes of a long code in a CSV file, and in a sheet. */
const ROUNDED_CODE = { text: /^\d[.,]\d+E\+\d\d$/, number: /^\d{16}/ };
/** The formula that keeps Excel from dropping leading zeros. */
const TEXT_FORMULA = /^="([^"]*)"$/;
const DIGIT = /\d/;
const FOOTER = /^((sub)?tota(l|is)|grand total|fonte|source)\b/i;

function nameIn(cell: Cell, fromText: boolean): Answer {
  const text = textOf(cell);
  const type = typeof cell === 'string' ? 'text' : cell.type;
  if (type !== 'text' && type !== 'number') {
    return { cause: `the sheet holds it as a ${type}, ${quoted(text)}: format the column as text and type it again` };
  }
  if (text.length > 6 && ROUNDED_CODE[type].test(text)) {
    return { cause: `${quoted(text)} is a code that a spreadsheet has rounded: format the column as text` };
  }
  if (fromText && text[0] === "'") return unguarded(text);
  return fromText && text[0] === '=' ? (TEXT_FORMULA.exec(text)?.[1] ?? text) : text;
}

function habitsOf({ table: { separator }, portuguese }: Header, publishedWith: Mark | undefined): Habits {
  if (publishedWith) return { mark: publishedWith, brazilian: true };
  if (separator === ',') return { mark: portuguese ? undefined : 'point', brazilian: portuguese };
  const brazilian = portuguese || separator === ';';
  return { mark: brazilian ? 'comma' : undefined, brazilian };
}

/** Turns the rows under a header into values spelt our way. */
class RecordReader {
  readonly style: Style;
  readonly #fields: Field[];
  readonly #ticker = remembering(tickerOf);
  /** The columns up to the last that has a name. */
  readonly #width: number;

  constructor(
    private readonly header: Header,
    private readonly context: Context,
    private readonly options: RecordOptions,
  ) {
    this.style = new Style(habitsOf(header, options.publishedWith), options.publishedWith ? {} : context.options);
    this.#width = header.row.cells.findLastIndex((cell) => textOf(cell) !== '') + 1;
    this.#fields = Object.entries(header.columns).flatMap(([name, spec]) => {
      const [index, rival] = header.places.get(name) ?? [];
      if (index === undefined) return [];
      if (rival !== undefined) this.#chooseBetween(name, index, rival);
      const decimals = typeof spec.kind === 'function' || spec.kind === 'figure' || spec.kind === 'rate';
      return { name, index, decimals, numeric: decimals || spec.kind === 'count', read: this.#readerOf(spec) };
    });
  }

  /** The row's values; nothing if it is passed over or wrong; or what must be known first. Only `report` leaves a trace. */
  read(row: Row, report: boolean): { values: Values } | Question | undefined {
    const { harvest } = this.context;
    if (row.line <= this.header.row.line) return undefined;
    if (this.#isPassedOver(row)) return report ? void harvest.skip() : undefined;
    const shifted = row.cells.length > this.#width && this.#shift(row);
    if (shifted) return report ? void harvest.problem(row.line, { cause: shifted }) : undefined;

    const values: Values = {};
    let question: Question | undefined;
    let problems: { field: string; cause: string }[] | undefined;
    for (const field of this.#fields) {
      const answer = this.#answer(field, row);
      if (typeof answer === 'string') values[field.name] = answer;
      else if (answer.about) question = answer;
      else (problems ??= []).push({ field: field.name, cause: answer.cause });
    }
    if (question) return question;
    if (!problems) return { values };
    if (report) for (const problem of problems) harvest.problem(row.line, problem);
    return undefined;
  }

  /** Reads ahead until a cell answers the question. */
  async search(question: Question): Promise<void> {
    for await (const rows of this.header.table.rows()) {
      for (const row of rows) this.read(row, false);
      if (this.style.isAnswered(question)) return;
    }
    this.style.sawEveryRow();
  }

  #answer(field: Field, row: Row): Answer {
    const cell = row.cells[field.index] ?? '';
    const text = textOf(cell);
    if (text === '' || (text === '-' && field.numeric)) return '';
    const failed = typeof cell === 'string' ? text[0] === '#' && SPREADSHEET_ERROR.test(text) : cell.type === 'error';
    return failed ? { cause: `holds a spreadsheet's error: ${quoted(text)}` } : field.read(cell, row);
  }

  #readerOf({ kind, words }: ColumnSpec): Field['read'] {
    if (typeof kind === 'function') {
      let current: Row;
      const textIn = (column: string): string => this.#textIn(current, column);
      return (cell, row) => ((current = row), this.#number(cell, kind(textIn), row.line));
    }
    switch (kind) {
      case 'name':
        return (cell) => nameIn(cell, this.header.table.separator !== undefined);
      case 'ticker':
        return (cell) => this.#ticker(textOf(cell));
      case 'date':
        return (cell, row) => this.style.date(textOf(cell), row.line);
      case 'time':
        return (cell) => timeOf(textOf(cell));
      case 'word': {
        const spelt = remembering((text) => {
          const [word, { english = {}, portuguese = {} } = {}] = [fold(text), words];
          if (Object.hasOwn(english, word)) return english[word] ?? text;
          if (!Object.hasOwn(portuguese, word)) return text;
          this.style.sawPortuguese();
          return portuguese[word] ?? text;
        });
        return (cell) => spelt(textOf(cell));
      }
      default:
        return (cell, row) => this.#number(cell, kind, row.line);
    }
  }

  #number(cell: Cell, kind: NumberKind, line: number): Answer {
    if (typeof cell === 'string') return this.style.number(cell.trim(), kind, line);
    if (cell.type === 'number' || (cell.type === 'percent' && kind === 'rate')) return cell.text;
    return { cause: `the sheet holds it as a ${cell.type}, ${quoted(cell.text)}, not as a number` };
  }

  #textIn(row: Row, column: string): string {
    const index = this.header.places.get(column)?.[0];
    const text = index === undefined ? '' : textOf(row.cells[index]);
    return column === 'ticker' ? this.#ticker(text) : text;
  }

  /** A row that is not kept, a total, a note, or the header again where two files were joined. */
  #isPassedOver(row: Row): boolean {
    const { keep } = this.options;
    const ticker = keep && this.#textIn(row, 'ticker');
    if (keep && ticker && !keep(ticker)) return true;
    // Every row of data has a digit in its date or, where a table has no dates, in its ticker.
    const dated = DIGIT.test(this.#textIn(row, 'date')) || DIGIT.test(this.#textIn(row, 'ticker'));
    if (dated && row.cells.length > 1) return false;
    const texts = row.cells.map(textOf).filter(Boolean);
    const [first = ''] = texts;
    if (FOOTER.test(first) || (texts.length === 1 && /^(#|```)/.test(first))) return true;
    return foldedCells(row).join() === foldedCells(this.header.row).join();
  }

  /** Why the cells of a row that is wider than the header cannot be trusted, if they cannot. */
  #shift({ cells }: Row): string | undefined {
    const { table, row: header } = this.header;
    if (table.separator === undefined) return undefined;
    const hasTextFrom = (index: number): boolean => cells.slice(index).some((cell) => textOf(cell) !== '');
    const more = `has more fields than the header's ${this.#width}`;
    if (table.separator !== ',') {
      return hasTextFrom(header.cells.length)
        ? `${more}: put a text with ${quoted(table.separator)} in quotes`
        : undefined;
    }
    // 14,89 without quotes spills into the next column, even where that leaves only an empty cell over.
    const isSplit = ({ index, decimals }: Field): boolean =>
      decimals && /^-?\d+,\d+$/.test(`${textOf(cells[index])},${textOf(cells[index + 1])}`);
    const shifted = hasTextFrom(this.#width) || (cells.length > header.cells.length && this.#fields.some(isSplit));
    return shifted ? `${more}: put a number or a text with a comma in quotes` : undefined;
  }

  #chooseBetween(name: string, index: number, rival: number): void {
    const { row } = this.header;
    const [chosen, other] = [quoted(textOf(row.cells[index])), quoted(textOf(row.cells[rival]))];
    const folded = foldedCells(row);
    if (folded[index] === folded[rival]) throw new Unreadable(`the header has ${chosen} twice`, row.line);
    if (folded[index] === fold(name) || this.options.publishedWith) return;
    this.context.harvest.warn(`${name} is taken from ${chosen}; --column ${name}=${other} takes the other`);
  }
}

/** Gives `take` the values of each row under the header, and tells the harvest of the rows that have none. */
export async function* records(
  header: Header,
  context: Context,
  options: RecordOptions,
  take: (values: Values, row: Row) => void,
): Reading {
  const reader = new RecordReader(header, context, options);
  for await (const rows of header.table.rows()) {
    for (const row of rows) {
      if (row.line > header.row.line && options.endsAt?.(row)) return;
      let result = reader.read(row, true);
      while (result && 'about' in result) {
        await reader.search(result);
        result = reader.read(row, true);
      }
      if (result) take(result.values, row);
    }
    yield;
  }
}
