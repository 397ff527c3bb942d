import { extname } from 'node:path';
import { writeReport, type Column, type ReportFormat } from '@ajuste/formats';
import type { ReportOptions } from './options';
import { writeWholeFile } from './whole-file';

export type Batches<Row = object> = AsyncIterable<readonly Row[]> | Iterable<readonly Row[]>;

const BY_EXTENSION: Readonly<Record<string, ReportFormat>> = { '.csv': 'csv', '.json': 'json', '.xlsx': 'xlsx' };

export function formatOf({ format, output = '' }: ReportOptions): ReportFormat {
  return format ?? BY_EXTENSION[extname(output).toLowerCase()] ?? 'table';
}

/** Writes rows where, and as, `--output` and `--format` say. */
export async function printReport(options: ReportOptions, columns: readonly Column[], rows: Batches): Promise<void> {
  const format = formatOf(options);
  if (options.output === undefined) await writeReport(process.stdout, format, columns, rows);
  else await writeWholeFile(options.output, (out) => writeReport(out, format, columns, rows));
}
