import type { Book, ImportReport, SourceReport } from '@ajuste/book';
import { describeProblem, Refusal } from '@ajuste/calendar';
import { COLUMNS, readFacts } from '@ajuste/formats';
import { withBook } from '../book';
import { readOptionsOf, type FileOptions } from '../file-options';
import type { BookOptions, ReportOptions } from '../options';
import { withProgress } from '../progress';
import { columnsOf, isForProgram, printReport, remark } from '../report';
import { counted, tell } from '../terminal';
import { obstacleLines } from '../text/obstacles';

export interface ImportOptions extends BookOptions, ReportOptions, FileOptions {
  readonly by: string;
  readonly revise?: boolean;
  readonly reason?: string;
  readonly dryRun?: boolean;
}

const COUNTS = columnsOf({
  file: 'text',
  new: 'count',
  repeats: 'count',
  revised: 'count',
  cancelled: 'count',
  skipped: 'count',
});

const HOW_TO_REVISE = 'To replace a value that is already in the book, add --revise --reason TEXT.';
const HOW_TO_CHANGE_A_KEY =
  "A row with another date, ticker, trade_id or side is one more trade. If it stands for a wrong one, import that one's row with status cancelled.";

function countsLine({ file, new: added, repeats, revised, cancelled, skipped }: SourceReport): string {
  const changes = [revised && counted(revised, 'revision'), cancelled && counted(cancelled, 'cancellation')];
  const among = changes.some(Boolean) ? ` (${changes.filter(Boolean).join(', ')})` : '';
  const passedOver = skipped > 0 ? `, ${counted(skipped, 'row')} skipped` : '';
  return `${file}: ${counted(added, 'new', 'new')}${among}, ${counted(repeats, 'repeat')}${passedOver}`;
}

/** A trade that is revised in its key replaces nothing, so the wrong one would stay beside the right one. */
function warnOfAdditions({ files }: ImportReport): void {
  if (files.some(({ cancelled }) => cancelled > 0)) return;
  const warnings = files.flatMap(({ file, new: added, revised }) =>
    added > revised ? `Warning: ${file}: ${counted(added - revised, 'fact revises', 'facts revise')} nothing.` : [],
  );
  if (warnings.length > 0) tell(warnings, HOW_TO_CHANGE_A_KEY);
}

/** Records the files, and says what became of each. */
export async function record(book: Book, files: readonly string[], options: ImportOptions): Promise<ImportReport> {
  const { by, revise, reason, dryRun } = options;
  const sources = files.map((file) => readFacts(file, readOptionsOf(options)));
  const report = await withProgress('Importing', (onProgress) =>
    book.record(sources, { by, revise, reason, dryRun, onProgress }),
  ).catch((error: unknown) => {
    if (revise || !(error instanceof Refusal && error.code === 'conflict')) throw error;
    throw new Refusal(error.message, error.code, [...error.problems, { cause: HOW_TO_REVISE }]);
  });
  tell(report.warnings.map((warning) => `Warning: ${describeProblem(warning)}`));
  remark(options, report.files.map(countsLine));
  if (revise) warnOfAdditions(report);
  if (report.late > 0) {
    const late = counted(report.late, 'fact is', 'facts are');
    remark(options, `${late} about closed sessions, and ${dryRun ? 'would' : 'will'} be booked by the next close.`);
  }
  return report;
}

async function preview({ movements = [], obstacles }: ImportReport, options: ImportOptions): Promise<void> {
  if (obstacles) {
    tell('The next close could not book the corrections yet.', obstacleLines(obstacles));
  } else {
    remark(
      options,
      movements.length > 0 ? 'The corrections would move:' : 'No entry of a closed session would change.',
    );
  }
  if (movements.length > 0 || isForProgram(options)) await printReport(options, COLUMNS.movements, [movements]);
  remark(options, 'This was a dry run: nothing was kept.');
}

export async function importFiles(files: readonly string[], options: ImportOptions): Promise<void> {
  const report = await withBook(options, (book) => record(book, files, options));
  if (options.dryRun) await preview(report, options);
  else if (isForProgram(options)) await printReport(options, COUNTS, [report.files]);
}
