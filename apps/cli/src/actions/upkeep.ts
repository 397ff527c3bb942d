import { pipeline } from 'node:stream/promises';
import type { LogTotals } from '@ajuste/book';
import { readLines } from '@ajuste/formats';
import { refuseNoBook, withBook } from '../book';
import type { BookOptions } from '../options';
import { withProgress } from '../progress';
import { counted, print, tell } from '../terminal';
import { isStandardOutput, writeWholeFile } from '../whole-file';

function totalsLines(done: string, { facts, sessions, digest }: LogTotals): string[] {
  return [`${done}: ${counted(facts, 'fact')}, ${counted(sessions, 'session')}.`, `Latest digest: ${digest}`];
}

export function rebuildBook(options: BookOptions): Promise<void> {
  return withBook(options, async (book) => {
    const totals = await withProgress('Rebuilding', (onProgress) => book.rebuild({ onProgress }));
    refuseNoBook(options, totals);
    print(totalsLines('Rebuilt', totals));
  });
}

export function exportBook(file: string, options: BookOptions): Promise<void> {
  return withBook(options, async (book) => {
    let summary: string[] = [];
    async function* text(): AsyncGenerator<string> {
      const totals = yield* book.exportLog();
      refuseNoBook(options, totals);
      summary = totalsLines(`Exported to ${file}`, totals);
    }
    await writeWholeFile(file, (out) => pipeline(text, out, { end: false }));
    (isStandardOutput(file) ? tell : print)(summary);
  });
}

export function restoreBook(file: string, options: BookOptions): Promise<void> {
  return withBook(options, async (book) => {
    const totals = await withProgress('Restoring', (onProgress) => book.restore(readLines(file), file, { onProgress }));
    print(totalsLines(`Restored from ${file}`, totals));
  });
}
