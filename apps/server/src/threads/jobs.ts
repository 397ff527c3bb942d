import type { Book, CloseOptions, RecordOptions, Submission } from '@ajuste/book';
import { quote, type QuoteRequest } from '@ajuste/contracts';
import { COLUMNS, readFacts, readPublished, type ReadOptions } from '@ajuste/formats';
import { parseFact, type Fact, type FactSource } from '@ajuste/positions';
import { dayInSaoPaulo, type Problem } from '@ajuste/calendar';
import type { View } from '../access/scope';
import type { DownloadFormat } from '../api/queries';
import type { Check, Reconciliation } from '../api/types';
import { REPORTS, type ReportName } from '../reports';
import { readAll, readPage, type Paged, type Report } from '../reports/paging';
import { startDownload } from './downloads';

// What a worker thread can be asked to do. A read gets the caller's view; only a write gets the book.

export interface Upload {
  readonly path: string;
  /** As the sender called it. */
  readonly name: string;
}

interface Files {
  readonly files: readonly Upload[];
  readonly reading: ReadOptions;
}

interface ReportRequest {
  readonly name: ReportName;
  readonly query: Paged;
}

const reportNamed = (name: ReportName): Report<Paged, unknown, never, object> => REPORTS[name] as never;

async function reconcile(view: View, { files, reading, all }: Files & { all: boolean }): Promise<Reconciliation> {
  const items: Check[] = [];
  const counts = { match: 0, differs: 0, unchecked: 0 };
  for (const { path, name } of files) {
    for (const check of await view.reconcile(await readPublished(path, { ...reading, name }))) {
      counts[check.status]++;
      if (all || check.status === 'differs') items.push(check);
    }
  }
  return { items, ...counts };
}

export const READS = {
  page: (view: View, { name, query }: ReportRequest) => readPage(name, reportNamed(name), view, query),
  download(view: View, { name, query, format }: ReportRequest & { format: DownloadFormat }) {
    const report = reportNamed(name);
    return startDownload(format, report.columns?.(query) ?? [], readAll(report, view, query));
  },
  reconcile,
  async downloadChecks(view: View, request: Files & { all: boolean; format: DownloadFormat }) {
    const { items } = await reconcile(view, request);
    const byAccount = items.some(({ member }) => member !== undefined);
    return startDownload(request.format, byAccount ? COLUMNS.positionChecks : COLUMNS.checks, [items]);
  },
  explain: (view: View, entryId: string) => view.explain(entryId),
  quote: async (view: View, request: QuoteRequest) => quote(request, await view.calendar()),
  status: (view: View) => view.status(),
  verify: (view: View, digest: string | undefined) => view.verify({ digest }),
  trail: (view: View, query: Parameters<View['trail']>[0]) => view.trail(query),
  head: (view: View) => view.head(),
  lag: (view: View) => view.lag(),
  async progress(view: View) {
    const [[last], { records }, calendar] = [
      await view.sessions({ last: 1 }),
      await view.head(),
      await view.calendar(),
    ];
    let overdue = 0;
    const today = dayInSaoPaulo(new Date());
    for (let day = last && calendar.nextSession(last.date); day && day < today; day = calendar.nextSession(day))
      overdue++;
    return { records, lastClose: last?.date, overdue };
  },
};

/** The place of a fact in its list stands for its line. */
function sourceOf(name: string, list: readonly unknown[]): FactSource {
  const chunk = { facts: [] as Fact[], lines: [] as number[], problems: [] as Problem[] };
  for (const [index, raw] of list.entries()) {
    const parsed = parseFact(raw);
    if (parsed.problems) {
      chunk.problems.push(...parsed.problems.map((problem) => ({ file: name, line: index + 1, ...problem })));
    } else {
      chunk.facts.push(parsed.fact);
      chunk.lines.push(index + 1);
    }
  }
  return { name, chunks: [chunk] };
}

export const WRITES = {
  submit: (book: Book, submissions: readonly Submission[]) => book.submit(submissions),
  preview: (book: Book, { by, source, facts }: Submission) =>
    book.record([sourceOf(source, facts)], { by, dryRun: true }),
  import: (book: Book, { files, reading, options }: Files & { options: RecordOptions }) =>
    book.record(
      files.map(({ path, name }) => readFacts(path, { ...reading, name })),
      options,
    ),
  close: (book: Book, { until, options }: { until: string; options: CloseOptions }) =>
    book.closeSessions(until, options),
};

type Job = (subject: never, input: never) => unknown;
export type InputOf<Of extends Job> = Parameters<Of>[1];
export type OutputOf<Of extends Job> = Awaited<ReturnType<Of>>;
