import { Readable } from 'node:stream';
import type { Logger } from 'pino';
import type { AnswerOf, Caller, QueryOf, Status, Verification } from '../api/types';
import type { ReportName } from '../reports';
import { Memo } from '../reports/memo';
import type { BookSettings } from '../settings';
import type { InputOf, OutputOf, READS } from '../threads/jobs';
import { Pool } from '../threads/pool';
import { warningsTo } from './logger';

type Reads = typeof READS;
type Who = Pick<Caller, 'member'>;

/** For what the server reads on its own account. */
export const HOUSE: Who = { member: null };

const QUICK_THREADS = 3;
/** One stays free for reports while a status and a verification run. */
const LONG_THREADS = 3;
const DOWNLOAD_THREADS = 2;
/** The jobs and reports whose cost follows the size of the book, not of the answer. */
const LONG = new Set<string>([
  ...(['reconcile', 'status', 'verify'] satisfies (keyof Reads)[]),
  ...(['summary', 'totals', 'margin', 'alerts'] satisfies ReportName[]),
]);

function oneAtATime(): <Result>(work: () => Promise<Result>) => Promise<Result> {
  let last: Promise<unknown> = Promise.resolve();
  return (work) => {
    const result = last.then(work);
    last = result.catch(() => undefined);
    return result;
  };
}

/** Reads the book in worker threads. Long reads and downloads have their own, so short ones never wait behind them. */
export class Reader {
  readonly #quick: Pool;
  readonly #long: Pool;
  readonly #downloads: Pool;
  readonly #statuses = new Memo<Status>(1);
  readonly #statusInTurn = oneAtATime();
  readonly #verifyInTurn = oneAtATime();

  constructor(book: BookSettings, log: Logger) {
    this.#quick = new Pool(QUICK_THREADS, book, warningsTo(log));
    this.#long = new Pool(LONG_THREADS, book, warningsTo(log));
    this.#downloads = new Pool(DOWNLOAD_THREADS, book, warningsTo(log));
  }

  async read<Job extends keyof Reads>(
    who: Who,
    job: Job,
    input: InputOf<Reads[Job]>,
    costOf: string = job,
  ): Promise<OutputOf<Reads[Job]>> {
    const pool = LONG.has(costOf) ? this.#long : this.#quick;
    return (await pool.run({ do: 'read', job, input, member: who.member })).value as OutputOf<Reads[Job]>;
  }

  page<Name extends ReportName>(who: Who, name: Name, query: QueryOf<Name>): Promise<AnswerOf<Name>> {
    return this.read(who, 'page', { name, query }, name) as Promise<AnswerOf<Name>>;
  }

  /** It answers once the first piece is ready, so that a refusal still gets its own status. */
  async download<Job extends 'download' | 'downloadChecks'>(
    who: Who,
    job: Job,
    input: InputOf<Reads[Job]>,
  ): Promise<Readable> {
    const { value, thread } = await this.#downloads.run({ do: 'read', job, input, member: who.member });
    const download = value as number;
    const pull = (): Promise<unknown> => thread.send({ do: 'pull', download });
    const drop = (): void => void thread.send({ do: 'drop', download }).catch(() => undefined);
    const first = await pull().catch((error: unknown) => {
      drop();
      throw error;
    });
    async function* pieces(): AsyncGenerator<unknown> {
      for (let piece = first; piece !== null; piece = await pull()) yield piece;
    }
    return Readable.from(pieces(), { objectMode: false }).once('close', drop);
  }

  /** It costs about a close, so it is worked out once for each state of the log. */
  status(who: Who): Promise<Status> {
    return this.#statusInTurn(async () => {
      const { digest } = await this.read(who, 'head', undefined);
      return this.#statuses.get([digest], () => this.read(who, 'status', undefined));
    });
  }

  verify(who: Who, digest: string | undefined): Promise<Verification> {
    return this.#verifyInTurn(() => this.read(who, 'verify', digest));
  }

  async stop(): Promise<void> {
    await Promise.all([this.#quick, this.#long, this.#downloads].map((pool) => pool.stop()));
  }
}
