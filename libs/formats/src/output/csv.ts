import { guarded } from '../formula-guard';
import { isNumeric, NUMBER, textIn, type Column, type Rows } from './columns';
import { printable } from './printable';

export interface CsvDialect {
  readonly start: string;
  readonly separator: string;
  readonly newline: string;
  number(text: string): string;
  day(text: string): string;
}

export const PLAIN: CsvDialect = { start: '', separator: ',', newline: '\n', number: String, day: String };

/** What Excel opens with a double click in Brazil. Without the byte order mark it would garble accents. */
export const BRAZILIAN: CsvDialect = {
  start: '\ufeff',
  separator: ';',
  newline: '\r\n',
  number: (text) => text.replace('.', ','),
  day: (text) => `${text.slice(8)}/${text.slice(5, 7)}/${text.slice(0, 4)}`,
};

const DAY = /^\d{4}-\d\d-\d\d$/;
/** Any separator, as a spreadsheet may split on another than ours and so start a formula inside a text. */
const NEEDS_QUOTES = /[",;\t\r\n]/;
const ORDINARY = /^\w[\w .:/-]*$/;

function cellWriter(column: Column, dialect: CsvDialect, onTerminal: boolean): (row: object) => string {
  const [numeric, dated] = [isNumeric(column), column.type === 'date'];
  return (row) => {
    const value = textIn(row, column);
    if (value === '') return value;
    if (numeric && NUMBER.test(value)) return dialect.number(value);
    if (dated && DAY.test(value)) return dialect.day(value);
    if (ORDINARY.test(value)) return value;
    const text = guarded(onTerminal ? printable(value) : value);
    return NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  };
}

export async function* csv(
  columns: readonly Column[],
  batches: Rows,
  dialect: CsvDialect,
  onTerminal: boolean,
): AsyncGenerator<string> {
  const { separator, newline } = dialect;
  const cells = columns.map((column) => cellWriter(column, dialect, onTerminal));
  let text = dialect.start + columns.map(({ name }) => name).join(separator) + newline;
  for await (const rows of batches) {
    for (const row of rows) text += cells.map((cell) => cell(row)).join(separator) + newline;
    yield text;
    text = '';
  }
  yield text;
}
