import { extname } from 'node:path';
import { writeReport, type Column, type ReportFormat } from '@ajuste/formats';
import type { ReportOptions } from './options';
import { print, printableText, tell, type Lines } from './terminal';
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

/** Prints what goes with a report, such as counts. Beside a report for a program, that is on standard error. */
export function remark(options: ReportOptions, ...lines: readonly Lines[]): void {
  (formatOf(options) === 'table' ? print : tell)(...lines);
}

/** A report that people read as prose, and programs as rows. */
export async function printProseOrRows(
  options: ReportOptions,
  prose: readonly string[],
  columns: readonly Column[],
  rows: readonly object[],
): Promise<void> {
  if (formatOf(options) !== 'table') await printReport(options, columns, [rows]);
  else if (options.output === undefined) print(prose);
  else await writeWholeFile(options.output, async (out) => void out.write(printableText(prose)));
}

export async function* mapRows<From, To>(batches: Batches<From>, change: (row: From) => To): AsyncGenerator<To[]> {
  for await (const rows of batches) yield rows.map(change);
}

/** Columns from their types by name. */
export function columnsOf(types: Readonly<Record<string, Column['type']>>): Column[] {
  return Object.entries(types).map(([name, type]) => ({ name, type }));
}

/** A program or a file gets its report even when there are no rows, or when people are told the same in words. */
export function isForProgram(options: ReportOptions): boolean {
  return formatOf(options) !== 'table' || options.output !== undefined;
}
