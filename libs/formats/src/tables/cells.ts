import { unguarded } from '../formula-guard';
import { textOf, type Cell, type Row } from '../input/table';
import { quoted } from '../unreadable';
import { timeOf } from './dates';
import type { ColumnSpec, Kind, KindByRow } from './header';
import type { NumberKind } from './numbers';
import { fold, MAX_REMEMBERED, remembering, tickerOf } from './spelling';
import type { Answer, Style } from './style';

export type CellReader = (cell: Cell, row: Row) => Answer;

/** The table that the cells are in. */
export interface CellSource {
  readonly style: Style;
  /** As opposed to a sheet. */
  readonly isText: boolean;
  textIn(row: Row, column: string): string;
}

const SPREADSHEET_ERROR = /^#(N\/[AD]|(REF|VALUE|VALOR|NUM|NÚM|NULL|NULO|DIV\/0)!|(NAME|NOME)\?)$/;
/** What Excel makes of a long code in a CSV file, and in a sheet. */
const ROUNDED_CODE = { text: /^\d[.,]\d+E\+\d\d$/, number: /^\d{16}/ };
/** The formula that keeps Excel from dropping leading zeros. */
const TEXT_FORMULA = /^="([^"]*)"$/;

function nameIn(cell: Cell, isText: boolean): Answer {
  const text = textOf(cell);
  const type = typeof cell === 'string' ? 'text' : cell.type;
  if (type !== 'text' && type !== 'number') {
    return { cause: `the sheet holds it as a ${type}, ${quoted(text)}: format the column as text and type it again` };
  }
  if (ROUNDED_CODE[type].test(text)) {
    return { cause: `${quoted(text)} is a code that a spreadsheet has rounded: format the column as text` };
  }
  return isText ? (TEXT_FORMULA.exec(text)?.[1] ?? unguarded(text)) : text;
}

function wordIn(text: string, words: ColumnSpec['words'], style: Style): string {
  const [word, { english = {}, portuguese = {} } = {}] = [fold(text), words];
  if (Object.hasOwn(english, word)) return english[word] ?? text;
  if (!Object.hasOwn(portuguese, word)) return text;
  style.sawPortuguese();
  return portuguese[word] ?? text;
}

function numberIn(cell: Cell, kind: NumberKind, line: number, style: Style): Answer {
  if (typeof cell === 'string') return cell.trim() === '-' ? '' : style.number(cell.trim(), kind, line);
  if (cell.type === 'number' || (cell.type === 'percent' && kind === 'rate')) return cell.text;
  return { cause: `the sheet holds it as a ${cell.type}, ${quoted(cell.text)}, not as a number` };
}

function answerTo(cell: Cell, line: number, kind: Kind, words: ColumnSpec['words'], source: CellSource): Answer {
  const text = textOf(cell);
  if (text === '') return '';
  if (typeof cell === 'string' ? SPREADSHEET_ERROR.test(text) : cell.type === 'error') {
    return { cause: `holds a spreadsheet's error: ${quoted(text)}` };
  }
  switch (kind) {
    case 'name':
      return nameIn(cell, source.isText);
    case 'word':
      return wordIn(text, words, source.style);
    case 'ticker':
      return tickerOf(text);
    case 'date':
      return source.style.date(text, line);
    case 'time':
      return timeOf(text);
    default:
      return numberIn(cell, kind, line, source.style);
  }
}

/** A value, once given, stands for the whole table: a style is never unsettled. So each text is read once. */
function rememberingValues(read: CellReader): CellReader {
  const known = new Map<string, string>();
  let [lastCell, lastValue] = ['', ''];
  return (cell, row) => {
    if (cell === lastCell) return lastValue;
    if (typeof cell !== 'string') return read(cell, row);
    let value = known.get(cell);
    if (value === undefined) {
      const answer = read(cell, row);
      if (typeof answer !== 'string') return answer;
      if (known.size >= MAX_REMEMBERED) known.clear();
      known.set(cell, (value = answer));
    }
    lastCell = cell;
    return (lastValue = value);
  };
}

function readerByRow(kind: KindByRow, source: CellSource): CellReader {
  const readers = {
    count: cellReader({ kind: 'count' }, source),
    figure: cellReader({ kind: 'figure' }, source),
    rate: cellReader({ kind: 'rate' }, source),
  };
  const readerFor = remembering((text) => readers[kind.kindFor(text)]);
  return (cell, row) => readerFor(source.textIn(row, kind.column))(cell, row);
}

/** Reads one column's cells as values spelt our way. */
export function cellReader({ kind, words }: ColumnSpec, source: CellSource): CellReader {
  if (typeof kind === 'object') return readerByRow(kind, source);
  const read: CellReader = (cell, row) => answerTo(cell, row.line, kind, words, source);
  return kind === 'name' || kind === 'time' ? read : rememberingValues(read);
}
