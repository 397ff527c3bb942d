import { setTimeout as sleep } from 'node:timers/promises';
import { Refusal } from '@ajuste/calendar';
import type { Rules } from '@ajuste/positions';
import { replay, type ReplayOptions } from './audit/replay';
import { Batch, LogDamage } from './log/batch';
import { recordAt } from './log/journal';
import type { Checkpoint, LogReader, LogRecord, ProjectionWriter, Stores } from './ports';
import type { LogTotals } from './reports';
import { viewOf, type View } from './view';

export interface KeeperOptions {
  readonly rules: readonly Rules[];
  readonly waitMs: number;
  readonly onWarning: (message: string) => void;
}

const POLL_MS = 25;
const QUIET_WAIT_MS = 3000;

export async function refuseAnotherBook(log: LogReader, checkpoint: Checkpoint | undefined): Promise<void> {
  if (!checkpoint || (await recordAt(log, 1))?.digest === checkpoint.book) return;
  // A log that has the checkpoint's record is the same book, with a damaged start.
  if ((await recordAt(log, checkpoint.position))?.digest === checkpoint.digest) return;
  const advice =
    'Point this book at its own projections or at an empty store; or, if the log was lost, restore it into an empty book';
  throw new Refusal(
    `The projections belong to another book (${checkpoint.book.slice(0, 12)}). ${advice}.`,
    'incompatible',
  );
}

/** Keeps the projections level with the log, and gives readers and the one writer their view. */
export class Keeper {
  /** The head that was last found to be in this release's format. */
  #checked: string | undefined;

  constructor(
    readonly stores: Stores,
    private readonly options: KeeperOptions,
  ) {}

  /** It waits only where the log is ahead: for a writer's commit that is under way, or to catch up after a crash. */
  async read(): Promise<View> {
    const deadline = Date.now() + this.options.waitMs;
    const wanted = await this.#lag();
    while (wanted !== undefined && ((await this.stores.projections.checkpoint())?.position ?? 0) < wanted) {
      try {
        return await this.write('catching up with the log', (view) => Promise.resolve(view), 0);
      } catch (error) {
        if (!(error instanceof Refusal && error.code === 'busy') || Date.now() > deadline + 1000) throw error;
        await sleep(POLL_MS);
      }
    }
    return viewOf(this.stores);
  }

  async write<Result>(task: string, work: (view: View) => Promise<Result>, waitMs?: number): Promise<Result> {
    return this.locked(
      task,
      async () => {
        const head = await this.#lag();
        if (head !== undefined) await this.#catchUp(head);
        return work(await viewOf(this.stores));
      },
      waitMs,
    );
  }

  /** Holds the writer's lock, whatever state the projections are in. */
  async locked<Result>(task: string, work: () => Promise<Result>, waitMs = this.options.waitMs): Promise<Result> {
    await this.#checkFormat(await this.stores.log.head());
    const [{ projections }, holder] = [this.stores, `${task} (process ${process.pid})`];
    const release = await projections.lock(holder, Math.min(waitMs, QUIET_WAIT_MS)).catch((error: unknown) => {
      if (!(error instanceof Refusal && error.code === 'busy') || waitMs <= QUIET_WAIT_MS) throw error;
      this.options.onWarning(`Waiting up to ${Math.round(waitMs / 1000)} seconds for another writer to finish.`);
      return projections.lock(holder, waitMs - QUIET_WAIT_MS);
    });
    try {
      return await work();
    } finally {
      await release();
    }
  }

  /** What `work` does not commit is rolled back. */
  async transaction<Result>(
    work: (tx: ProjectionWriter) => Promise<Result>,
    options?: { fresh: boolean },
  ): Promise<Result> {
    const tx = await this.stores.projections.begin(options);
    try {
      return await work(tx);
    } finally {
      await tx.rollback();
    }
  }

  /** Brings the projections up to a record: from their checkpoint, or with `fresh` from nothing. */
  replayLog(
    to: number,
    { fresh = false, onProgress }: { fresh?: boolean } & Pick<ReplayOptions, 'onProgress'> = {},
  ): Promise<LogTotals> {
    return this.transaction(
      async (tx) => {
        const { records, facts, sessions, digest } = await replay(this.stores.log, tx, to, {
          ...this.options,
          onProgress,
        });
        await tx.commit();
        return { records, facts, sessions, digest };
      },
      { fresh },
    );
  }

  /**
   * Adds records to the log, then commits their projections. The append is what counts: once it is durable the work
   * is done, so projections that cannot be committed are a warning, and catch up later. Gives why they could not.
   */
  async publish(
    tx: ProjectionWriter,
    after: number,
    records: Iterable<LogRecord> | AsyncIterable<LogRecord>,
  ): Promise<Refusal | undefined> {
    await this.stores.log.append(after, records);
    try {
      await tx.commit();
      return undefined;
    } catch (error) {
      if (!(error instanceof Refusal && error.code === 'unavailable')) throw error;
      this.options.onWarning(`The log has it all, and the projections will catch up once they can. ${error.message}`);
      return error;
    }
  }

  /** The log's last position, if the projections are behind it. Refuses projections that are not of this log. */
  async #lag(): Promise<number | undefined> {
    const { log, projections } = this.stores;
    // The log is written first, so read in this order the checkpoint is never ahead of a whole log.
    const checkpoint = await projections.checkpoint();
    const head = await log.head();
    await this.#checkFormat(head);
    if (checkpoint?.digest === head?.digest) return undefined;
    if (checkpoint && (await recordAt(log, checkpoint.position))?.digest !== checkpoint.digest) {
      await refuseAnotherBook(log, checkpoint);
      throw new LogDamage(checkpoint.position, 'is missing, or is not the one that the projections were built from');
    }
    return head?.position;
  }

  async #checkFormat(head: { position: number; digest: string } | undefined): Promise<void> {
    if (!head || head.digest === this.#checked) return;
    Batch.of(await recordAt(this.stores.log, head.position), head.position);
    this.#checked = head.digest;
  }

  async #catchUp(head: number): Promise<void> {
    if (!(await this.stores.projections.checkpoint()))
      this.options.onWarning('The projections are missing, and are being rebuilt from the log.');
    await this.replayLog(head);
  }
}
