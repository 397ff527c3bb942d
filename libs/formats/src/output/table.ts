import stringWidth from 'string-width';
import { isNumeric, textIn, type Column, type Rows } from './columns';
import { printable } from './printable';

/** Columns are as wide as the first rows need. A later, wider cell widens its column from there on. */
const ROWS_MEASURED = 10_000;
const GAP = '  ';
const ASCII = /^[ -~]*$/;

const widthOf = (text: string): number => (ASCII.test(text) ? text.length : stringWidth(text));

export async function* table(columns: readonly Column[], batches: Rows): AsyncGenerator<string> {
  const widths = columns.map(({ name }) => name.length);
  const toTheRight = columns.map(isNumeric);

  const measured = (row: object): string[] =>
    columns.map((column, index) => {
      const cell = printable(textIn(row, column));
      widths[index] = Math.max(widths[index] ?? 0, widthOf(cell));
      return cell;
    });
  const padded = (cell: string, index: number): string => {
    const padding = ' '.repeat((widths[index] ?? 0) - widthOf(cell));
    return toTheRight[index] ? padding + cell : cell + padding;
  };
  const line = (cells: string[]): string => `${cells.map(padded).join(GAP).trimEnd()}\n`;

  let held: string[][] = [];
  let started = false;
  const release = (): string => {
    const head = started ? [] : [columns.map(({ name }) => name), widths.map((width) => '-'.repeat(width))];
    const text = [...head, ...held].map(line).join('');
    [held, started] = [[], true];
    return text;
  };

  for await (const rows of batches) {
    for (const row of rows) held.push(measured(row));
    if (started || held.length >= ROWS_MEASURED) yield release();
  }
  yield release();
}
