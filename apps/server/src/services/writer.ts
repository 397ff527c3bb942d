import type { CloseReport, ImportReport, Outcome, Submission } from '@ajuste/book';
import type { Logger } from 'pino';
import type { BookSettings } from '../settings';
import type { InputOf, OutputOf, WRITES } from '../threads/jobs';
import { Pool } from '../threads/pool';
import { GroupCommit } from './group-commit';
import { warningsTo } from './logger';
import type { Metrics } from './metrics';

type Writes = typeof WRITES;

/** The deepest fact, a fee table, has three levels. */
const MAX_DEPTH = 16;

function deeperThan(depth: number, value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return depth === 0 || Object.values(value).some((part) => deeperThan(depth - 1, part));
}

/** A value nested too deeply to cross to a thread would fail its whole group. As null it is refused on its own. */
function sendable(submission: Submission): Submission {
  return { ...submission, facts: submission.facts.map((fact) => (deeperThan(MAX_DEPTH, fact) ? null : fact)) };
}

/** Writes to the book in one worker thread, in the order asked. */
export class Writer {
  readonly #pool: Pool;
  readonly #group = new GroupCommit((submissions) => this.#write('submit', submissions));

  constructor(
    book: BookSettings,
    log: Logger,
    private readonly metrics: Metrics,
  ) {
    this.#pool = new Pool(1, book, warningsTo(log));
  }

  /** Resolves once the writes asked for so far are done. The first call also opens the book. */
  async ready(): Promise<void> {
    await this.#group.drained();
    await this.#pool.run({ do: 'open' });
  }

  async submit(submission: Submission): Promise<Outcome[]> {
    const outcomes = await this.#group.submit(sendable(submission));
    for (const { result } of outcomes) this.metrics.facts.inc({ result });
    return outcomes;
  }

  preview(submission: Submission): Promise<ImportReport> {
    return this.#write('preview', sendable(submission));
  }

  async import(request: InputOf<Writes['import']>): Promise<ImportReport> {
    const report = await this.#write('import', request);
    for (const file of request.options.dryRun ? [] : report.files) {
      this.metrics.facts.inc({ result: 'new' }, file.new);
      this.metrics.facts.inc({ result: 'repeat' }, file.repeats);
    }
    return report;
  }

  async close(request: InputOf<Writes['close']>): Promise<CloseReport> {
    const stopTimer = this.metrics.closeSeconds.startTimer();
    const report = await this.#write('close', request);
    if (!request.options.dryRun && report.closed.length > 0) stopTimer();
    return report;
  }

  /** A write goes on to its end even if its client has gone. */
  async stop(): Promise<void> {
    await this.ready().catch(() => undefined);
    await this.#pool.stop();
  }

  async #write<Job extends keyof Writes>(job: Job, input: InputOf<Writes[Job]>): Promise<OutputOf<Writes[Job]>> {
    return (await this.#pool.run({ do: 'write', job, input })).value as OutputOf<Writes[Job]>;
  }
}
