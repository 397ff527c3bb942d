import { PassThrough } from 'node:stream';
import { writeReport, type Column } from '@ajuste/formats';
import type { DownloadFormat } from '../api/queries';
import type { Batches } from '../batches';

// A worker thread's open downloads. Each is written no faster than its pieces are pulled.

const open = new Map<number, { readonly out: PassThrough; readonly pieces: AsyncIterator<Buffer> }>();
let lastNumber = 0;

export function startDownload(format: DownloadFormat, columns: readonly Column[], rows: Batches<object>): number {
  const out = new PassThrough();
  // The iterator hands the error to whoever pulls next.
  out.on('error', () => undefined);
  open.set(++lastNumber, { out, pieces: out[Symbol.asyncIterator]() });
  writeReport(out, format, columns, rows).then(
    () => out.end(),
    (error: Error) => out.destroy(error),
  );
  return lastNumber;
}

/** The next piece, or null at the end. */
export async function pullDownload(download: number): Promise<Uint8Array | null> {
  const next = await open.get(download)?.pieces.next();
  if (!next) throw new Error(`Download ${download} is not open`);
  return next.done ? null : next.value;
}

export function dropDownload(download: number): void {
  open.get(download)?.out.destroy();
  open.delete(download);
}
