import type { Check, CheckStatus } from '@ajuste/book';
import { COLUMNS, readPublished } from '@ajuste/formats';
import { readingBook } from '../book';
import { FAILED } from '../failure';
import { readOptionsOf, type FileOptions } from '../file-options';
import type { BookOptions, ReportOptions } from '../options';
import { isForProgram, printReport, remark } from '../report';
import { counted, indented, tell } from '../terminal';

type Options = BookOptions & ReportOptions & FileOptions & { readonly all?: boolean };

const STATUSES: readonly CheckStatus[] = ['match', 'differs', 'unchecked'];
const MAX_NOTES_SHOWN = 5;

function countsLine(file: string, checks: readonly Check[]): string {
  const count = (status: CheckStatus): number => checks.filter((check) => check.status === status).length;
  return `${file}: ${STATUSES.map((status) => counted(count(status), status, status)).join(', ')}`;
}

function nothingCheckedLines(file: string, checks: readonly Check[]): string[] {
  const notes = [...new Set(checks.flatMap(({ note }) => note ?? []))];
  const why = checks.length > 0 ? notes.slice(0, MAX_NOTES_SHOWN) : ['it has no figure that Ajuste works out'];
  if (notes.length > MAX_NOTES_SHOWN) why.push('and more: --all lists each figure with its cause');
  return [`Nothing in ${file} could be checked:`, ...indented(why)];
}

export function reconcileFiles(files: readonly string[], options: Options): Promise<void> {
  return readingBook(options, async (book) => {
    const results: { file: string; kind: string; checks: Check[] }[] = [];
    for (const file of files) {
      const published = await readPublished(file, readOptionsOf(options));
      results.push({ file, kind: published.kind, checks: await book.reconcile(published) });
    }

    const listed = results.flatMap(({ checks }) => checks.filter(({ status }) => options.all || status === 'differs'));
    const columns = results.some(({ kind }) => kind === 'positions') ? COLUMNS.positionChecks : COLUMNS.checks;
    if (listed.length > 0 || isForProgram(options)) await printReport(options, columns, [listed]);

    for (const { file, checks } of results) {
      remark(options, countsLine(file, checks));
      const nothingChecked = checks.every(({ status }) => status === 'unchecked');
      if (nothingChecked) tell(nothingCheckedLines(file, checks));
      if (nothingChecked || checks.some(({ status }) => status === 'differs')) process.exitCode = FAILED;
    }
  });
}
