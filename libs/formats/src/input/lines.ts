import { MAX_LINE } from '../limits';
import { Unreadable } from '../unreadable';
import { withLine } from './decode';

export interface Line {
  /** From 1. */
  readonly line: number;
  readonly text: string;
}

/** CRLF and CR as LF, however the chunks fall. */
export async function* withPlainNewlines(chunks: AsyncIterable<string>): AsyncGenerator<string> {
  let afterReturn = false;
  for await (const chunk of chunks) {
    const text: string = afterReturn && chunk.startsWith('\n') ? chunk.slice(1) : chunk;
    if (chunk !== '') afterReturn = chunk.endsWith('\r');
    yield text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
  }
}

export function countNewlines(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}

/** Batches of lines, blank ones included, without their ends. */
export async function* lines(chunks: AsyncIterable<string>, maxLength = MAX_LINE): AsyncGenerator<Line[]> {
  let [line, rest] = [1, ''];
  for await (const chunk of withLine(withPlainNewlines(chunks), () => line)) {
    const texts = chunk.split('\n');
    texts[0] = rest + texts[0];
    if (texts[0].length > maxLength) throw new Unreadable(`the line is over ${maxLength} characters long`, line);
    rest = texts.pop() ?? '';
    yield texts.map((text) => ({ line: line++, text }));
  }
  if (rest !== '') yield [{ line, text: rest }];
}
