import type { Writable } from 'node:stream';
import { Refusal } from '@ajuste/calendar';
import type { Column, Rows } from './columns';
import { BRAZILIAN, csv, PLAIN } from './csv';
import { json } from './json';

export const REPORT_FORMATS = ['table', 'csv', 'csv-br', 'json', 'xlsx'] as const;
export type ReportFormat = (typeof REPORT_FORMATS)[number];

const ROWS_AT_ONCE = 2000;

async function* inSmallBatches(batches: Rows): AsyncGenerator<readonly object[]> {
  for await (const rows of batches) {
    for (let from = 0; from < rows.length; from += ROWS_AT_ONCE) yield rows.slice(from, from + ROWS_AT_ONCE);
  }
}

async function pieces(
  format: ReportFormat,
  columns: readonly Column[],
  rows: Rows,
  onTerminal: boolean,
): Promise<AsyncIterable<string | Buffer>> {
  switch (format) {
    case 'table':
      return (await import('./table')).table(columns, rows);
    case 'csv':
    case 'csv-br':
      return csv(columns, rows, format === 'csv' ? PLAIN : BRAZILIAN, onTerminal);
    case 'json':
      return json(columns, rows);
    case 'xlsx':
      if (onTerminal) throw new Refusal('A workbook cannot be shown on a terminal: give --output FILE');
      return (await import('./xlsx')).xlsx(columns, rows);
  }
}

/** Waits until the stream has taken the piece. False if its reader has gone, as `head` does. */
function written(out: Writable, piece: string | Buffer): Promise<boolean> {
  return new Promise((resolve, reject) => {
    const gone = (): void => resolve(false);
    const failed = (error: NodeJS.ErrnoException): void => (error.code === 'EPIPE' ? gone() : reject(error));
    if (out.destroyed) return out.errored ? failed(out.errored) : gone();
    out.once('close', gone).once('error', failed);
    out.write(piece, (error) => {
      // The stream emits the error after this, so its listener stays.
      if (error) return failed(out.errored ?? error);
      out.off('close', gone).off('error', failed);
      resolve(true);
    });
  });
}

/**
 * Writes rows no faster than `out` takes them, and leaves it open. Nothing is written before the first rows have come,
 * so a query that is refused leaves no header behind. It stops quietly if the reader goes away.
 */
export async function writeReport(
  out: Writable,
  format: ReportFormat,
  columns: readonly Column[],
  rows: Rows,
): Promise<void> {
  const onTerminal = 'isTTY' in out && out.isTTY === true;
  for await (const piece of await pieces(format, columns, inSmallBatches(rows), onTerminal)) {
    if (piece.length > 0 && !(await written(out, piece))) return;
  }
}
