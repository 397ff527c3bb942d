import type { Outcome, Submission } from '@ajuste/book';
import type { EachBatchPayload } from 'kafkajs';
import { stampOf, type LogHistory } from './group-offsets';
import { rejectionOf, runsOf, type Incoming } from './intake';
import type { Sender } from './sender';

export const HEARTBEAT_MS = 1000;

/** What the consumer needs of a `Book`. */
export interface FactsBook extends LogHistory {
  submit(submissions: readonly Submission[]): Promise<Outcome[][]>;
}

/** Messages by what became of them. */
export interface Consumed {
  new: number;
  repeats: number;
  rejected: number;
}

/** Deals with fetched messages: first the log, then the rejected topic, and only then the offset. */
export class Recorder {
  /** Aborts once nothing more may be recorded, with the failure as its reason if there was one. */
  readonly #halt = new AbortController();
  #current: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly book: FactsBook,
    private readonly rejected: { readonly topic: string; readonly sender: Sender },
    private readonly totals: Consumed,
  ) {}

  get halted(): AbortSignal {
    return this.#halt.signal;
  }

  /** Resolves once the run under way, if any, has been dealt with. */
  async halt(failure?: unknown): Promise<void> {
    this.#halt.abort(failure);
    await this.#current.catch(() => undefined);
  }

  /** It rejects only with the errors of the group, such as a rebalance, which are for kafkajs to handle. */
  take(payload: EachBatchPayload): Promise<void> {
    // A write may wait for the book's lock for longer than the group waits for a member.
    const beating = setInterval(() => void payload.heartbeat().catch(() => undefined), HEARTBEAT_MS);
    return (this.#current = this.#recordRuns(payload).finally(() => clearInterval(beating)));
  }

  async #recordRuns(payload: EachBatchPayload): Promise<void> {
    const { topic, partition, messages } = payload.batch;
    for (const run of runsOf(messages)) {
      const last = run.at(-1)?.message;
      if (!last || this.halted.aborted || !payload.isRunning()) return;
      const metadata = await this.#record(topic, partition, run).catch((error: unknown) => this.#halt.abort(error));
      if (metadata === undefined) return;
      // A transaction's own end mark may follow the last message.
      const done = last === messages.at(-1) ? payload.batch.lastOffset() : last.offset;
      const partitions = [{ partition, offset: String(BigInt(done) + 1n), metadata }];
      await payload.commitOffsetsIfNecessary({ topics: [{ topic, partitions }] });
      payload.resolveOffset(last.offset);
      await payload.heartbeat();
    }
  }

  /** Gives the stamp for the offset. */
  async #record(topic: string, partition: number, run: readonly Incoming[]): Promise<string> {
    const source = `${topic}/${partition}@${run[0]?.message.offset}`;
    const [outcomes] = await this.book.submit([{ by: 'kafka', source, facts: run.map(({ fact }) => fact) }]);
    const { sender } = this.rejected;
    for (const [index, incoming] of run.entries()) {
      const outcome = outcomes?.[index];
      if (!outcome) throw new Error(`The book gave no outcome for message ${index} of ${source}`);
      if (outcome.result === 'new') this.totals.new++;
      else if (outcome.result === 'repeat') this.totals.repeats++;
      else {
        await sender.add(this.rejected.topic, rejectionOf({ topic, partition }, incoming, outcome));
        this.totals.rejected++;
      }
    }
    await sender.flush();
    return stampOf(this.book);
  }
}
