import { findSeries } from '@ajuste/contracts';
import type { FieldProblem } from '@ajuste/positions';
import type { Context, Reading } from '../format';
import { textOf, type Row } from '../input/table';
import { quoted, Unreadable } from '../unreadable';
import { cellReader, type CellReader } from './cells';
import { foldedCells, type Header } from './header';
import type { Mark } from './numbers';
import { fold, remembering, tickerOf } from './spelling';
import { Question, Style, type Habits } from './style';

export interface RecordOptions {
  /** Set for a publisher's format, whose style is known: flags about the user's own tables do not apply. */
  readonly publishedWith?: Mark;
  /** Rows with another ticker are skipped before their cells are read. */
  readonly keep?: (ticker: string) => boolean;
  /** Takes a row without reading its cells, and says whether it did. */
  readonly shortcut?: (row: Row) => boolean;
  /** Knows the first row of the notes under the table. */
  readonly endsAt?: (row: Row) => boolean;
}

type Values = Record<string, string | undefined>;

interface Field {
  readonly name: string;
  readonly index: number;
  readonly decimals: boolean;
  readonly read: CellReader;
}

const FOOTER = /^((sub)?tota(l|is)|grand total|fonte|source)\b/i;
/** Names are text, so each of these is another account or trade than the one that the user may mean. */
const LOOKALIKES: readonly (readonly [RegExp, string])[] = [
  [/^\d+\.0$/, 'and is not the code without ".0"'],
  [/[\u00a0\u200b\u202f\ufeff]/, 'with a no-break or invisible space, and is not the name that looks the same'],
];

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
  readonly #unwarnedNames: Set<string>;

  constructor(
    private readonly header: Header,
    private readonly context: Context,
    private readonly options: RecordOptions,
  ) {
    this.style = new Style(habitsOf(header, options.publishedWith), options.publishedWith ? {} : context.options);
    this.#width = header.row.cells.findLastIndex((cell) => textOf(cell) !== '') + 1;
    this.#unwarnedNames = new Set([...header.places.keys()].filter((name) => header.columns[name]?.kind === 'name'));
    const source = { style: this.style, isText: header.table.separator !== undefined, textIn: this.#textIn.bind(this) };
    this.#fields = Object.entries(header.columns).flatMap(([name, spec]) => {
      const [index, rival] = header.places.get(name) ?? [];
      if (index === undefined) return [];
      if (rival !== undefined) this.#chooseBetween(name, index, rival);
      const decimals = typeof spec.kind === 'object' || spec.kind === 'figure' || spec.kind === 'rate';
      return { name, index, decimals, read: cellReader(spec, source) };
    });
  }

  /** The row's values, or what must be known first. If it has neither, `report` tells the harvest why. */
  read(row: Row, report: boolean): Values | Question | undefined {
    const harvest = report ? this.context.harvest : undefined;
    if (row.line <= this.header.row.line) return undefined;
    const { keep } = this.options;
    const ticker = keep && this.#textIn(row, 'ticker');
    if (keep && ticker && !keep(ticker)) return void harvest?.skip();

    const values: Values = {};
    let question: Question | undefined;
    let problems: FieldProblem[] | undefined;
    for (const field of this.#fields) {
      const answer = field.read(row.cells[field.index] ?? '', row);
      if (typeof answer === 'string') values[field.name] = answer;
      else if (answer instanceof Question) question = answer;
      else (problems ??= []).push({ field: field.name, cause: answer.cause });
    }
    if (!values.date && this.#isNote(row)) return void harvest?.skip();
    const shifted = row.cells.length > this.#width && this.#shift(row);
    if (shifted) return void harvest?.problem(row.line, { cause: shifted });
    if (question) return question;
    if (!problems) {
      if (harvest) this.#warnOfLookalikes(values, row.line);
      return values;
    }
    for (const problem of problems) harvest?.problem(row.line, problem);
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

  /** Once for each column. */
  #warnOfLookalikes(values: Values, line: number): void {
    for (const name of this.#unwarnedNames) {
      const value = values[name] ?? '';
      const cause = LOOKALIKES.find(([pattern]) => pattern.test(value))?.[1];
      if (cause === undefined) continue;
      this.#unwarnedNames.delete(name);
      this.context.harvest.warn(`line ${line}, ${name}: ${quoted(value)} is kept as it is, ${cause}`);
    }
  }

  #textIn(row: Row, column: string): string {
    const index = this.header.places.get(column)?.[0];
    const text = index === undefined ? '' : textOf(row.cells[index]);
    return column === 'ticker' ? this.#ticker(text) : text;
  }

  /** A total, a note, or the header again where two files were joined. */
  #isNote(row: Row): boolean {
    if (findSeries(this.#textIn(row, 'ticker'))) return false;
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
      if (options.shortcut?.(row)) continue;
      let result = reader.read(row, true);
      while (result instanceof Question) {
        await reader.search(result);
        result = reader.read(row, true);
      }
      if (result) take(result, row);
    }
    yield;
  }
}
