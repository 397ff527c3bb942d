import { MAX_COLUMNS, MAX_FIELD, MAX_LINE } from '../limits';
import { Unreadable } from '../unreadable';
import { withLine } from './decode';
import { isBlank, type Row } from './table';

// csv-parse takes five times as long as this, and papaparse twice, with no line numbers and no bound on an open quote.

const QUOTE = '"';
const LINE_BREAK = /\r\n?|\n/g;

/** The next place of a character. It searches again only when the last answer has been passed. */
function finder(text: string, char: string): (from: number) => number {
  let found = -1;
  return (from) => {
    if (found < from && (found = text.indexOf(char, from)) < 0) found = text.length;
    return found;
  };
}

/** The quote that closes the one at `opening`, or -1. Two together stand for one in the text. */
function closingQuote(text: string, opening: number): number {
  let at = text.indexOf(QUOTE, opening + 1);
  while (at >= 0 && text[at + 1] === QUOTE) at = text.indexOf(QUOTE, at + 2);
  return at;
}

/** RFC 4180 with any line end. A quote is special only at the start of a cell, where spaces may come before it. */
class CsvSplitter {
  /** The line on which the next row starts. */
  line = 1;
  #rest = '';

  constructor(private readonly separator: string) {}

  /** Adds the rows that this chunk completes. */
  split(chunk: string, last: boolean, rows: Row[]): void {
    const text = this.#rest + chunk + (last ? '\n' : '');
    const nextSeparator = finder(text, this.separator);
    const nextQuote = finder(text, QUOTE);
    const [nextFeed, nextReturn] = [finder(text, '\n'), finder(text, '\r')];
    let [rowStart, at, breaks, cells] = [0, 0, 0, [] as string[]];
    let lineEnd = Math.min(nextFeed(0), nextReturn(0));

    // A return at the very end may be half of a CRLF.
    while (lineEnd < text.length && !(lineEnd === text.length - 1 && text[lineEnd] === '\r')) {
      let end = Math.min(nextSeparator(at), lineEnd);
      let cell = text.slice(at, end);
      if (nextQuote(at) < end && cell.trimStart().startsWith(QUOTE)) {
        const [opening, closing] = [nextQuote(at), closingQuote(text, nextQuote(at))];
        if (closing < 0) break;
        cell = text.slice(opening + 1, closing).replaceAll('""', QUOTE);
        if (closing > lineEnd) {
          breaks += cell.match(LINE_BREAK)?.length ?? 0;
          lineEnd = Math.min(nextFeed(closing), nextReturn(closing));
          if (!last && lineEnd >= text.length - 1) break;
        }
        end = Math.min(nextSeparator(closing), lineEnd);
        if (text.slice(closing + 1, end).trim() !== '') {
          throw this.#fault('has text after a closing quote: close each quote, and double one that is part of a text');
        }
      }
      if (cell.length > MAX_FIELD) throw this.#fault(`has a field of over ${MAX_FIELD} characters`);
      if (cells.length < MAX_COLUMNS) cells.push(cell);
      else if (cell !== '') throw this.#fault(`has over ${MAX_COLUMNS} columns`);
      at = end + 1;
      if (end < lineEnd) continue;

      if (end - rowStart > MAX_LINE) throw this.#tooLong();
      if (!isBlank(cells)) rows.push({ line: this.line, cells });
      this.line += 1 + breaks;
      if (text[end] === '\r' && text[at] === '\n') at++;
      rowStart = at;
      breaks = 0;
      cells = [];
      lineEnd = Math.min(nextFeed(at), nextReturn(at));
    }

    this.#rest = text.slice(rowStart);
    if (this.#rest.length > MAX_LINE) throw this.#tooLong();
    if (last && this.#rest !== '') throw this.#fault('opens a quote that is never closed');
  }

  #tooLong(): Unreadable {
    return this.#fault(`the row is over ${MAX_LINE} characters long, or opens a quote that is never closed`);
  }

  #fault(cause: string): Unreadable {
    return new Unreadable(cause, this.line);
  }
}

export async function* csvRows(chunks: AsyncIterable<string>, separator: string): AsyncGenerator<Row[]> {
  const splitter = new CsvSplitter(separator);
  function* split(chunk: string, last: boolean): Generator<Row[]> {
    const rows: Row[] = [];
    try {
      splitter.split(chunk, last, rows);
    } finally {
      // The rows before a fault may hold the header, or problems of their own.
      yield rows;
    }
  }
  for await (const chunk of withLine(chunks, () => splitter.line)) yield* split(chunk, false);
  yield* split('', true);
}
