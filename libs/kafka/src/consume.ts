import { Connection } from './connection';
import { brokerFailure } from './failure';
import { checkStamp, groupOffsets, stampOf, type PartitionOffsets } from './group-offsets';
import { pause, persist, type Attempt, type RunOptions } from './persist';
import { HEARTBEAT_MS, Recorder, type Consumed, type FactsBook } from './recorder';
import { Sender } from './sender';
import type { KafkaSettings } from './settings';
import { factsGroup, factsTopic, rejectedTopic } from './topic-names';
import { FACTS_CONFIG, prepareTopics } from './topics';

/** After a crash, the next consumer waits this long for the group to give up on the last. */
const SESSION_TIMEOUT_MS = 10_000;
const FETCH_WAIT_MS = 500;
const POLL_MS = { once: 100, following: 1000 };

export interface FactsLag {
  /** On the topic and not yet dealt with, as last seen. Null until a broker has answered. */
  readonly messages: number | null;
  /** Why nothing can be recorded now. */
  readonly outage: string | null;
}

export interface ConsumeOptions extends RunOptions {
  /** Forgets the group's offsets first, so that all that the topic still has is read. */
  readonly fromBeginning?: boolean;
  /** Called about once a second, and after each failed try. */
  readonly onLag?: (lag: FactsLag) => void;
}

class FactsConsumer {
  readonly totals: Consumed = { new: 0, repeats: 0, rejected: 0 };
  readonly #topic: string;
  readonly #groupId: string;
  #rewind: boolean;
  /** As last seen, and as first seen: without `follow` the work ends where the topic ended then. */
  #offsets: readonly PartitionOffsets[] | undefined;
  #goal: readonly PartitionOffsets[] | undefined;

  constructor(
    private readonly book: FactsBook,
    private readonly settings: KafkaSettings,
    private readonly options: ConsumeOptions,
  ) {
    this.#topic = factsTopic(settings.topicPrefix);
    this.#groupId = factsGroup(settings.topicPrefix);
    this.#rewind = options.fromBeginning ?? false;
  }

  async run(connection: Connection, attempt: Attempt): Promise<void> {
    attempt.connected();
    const { follow, signal } = this.options;
    const [topic, groupId, rejected] = [this.#topic, this.#groupId, rejectedTopic(this.settings.topicPrefix)];
    const sender = new Sender(connection, await prepareTopics(connection, [topic, rejected], FACTS_CONFIG));
    if (this.#rewind) await connection.ask(connection.admin.resetOffsets({ groupId, topic, earliest: true }));
    this.#rewind = false;
    await this.#look(connection, attempt);
    if (this.#isDone()) return this.reportLag(null);

    const recorder = new Recorder(this.book, { topic: rejected, sender }, this.totals);
    try {
      await this.#join(connection, recorder);
      const joinedAt = performance.now();
      while (!signal?.aborted && !this.#isDone()) {
        await pause(follow ? POLL_MS.following : POLL_MS.once, signal);
        recorder.halted.throwIfAborted();
        await this.#look(connection, attempt);
        // With nothing to record, or as a standby, a consumer that has stayed in its group is well.
        if (this.#waiting() === 0 || performance.now() - joinedAt > SESSION_TIMEOUT_MS) attempt.advanced();
        this.reportLag(null);
      }
    } finally {
      await recorder.halt();
    }
  }

  reportLag(outage: string | null): void {
    this.options.onLag?.({ messages: this.#waiting(), outage });
  }

  #waiting(): number | null {
    return this.#offsets?.reduce((sum, { next, start, end }) => sum + end - Math.max(next, start), 0) ?? null;
  }

  #isDone(): boolean {
    const reached = ({ partition, next, start, end }: PartitionOffsets): boolean =>
      Math.max(next, start) >= Math.min(end, this.#goal?.find((goal) => goal.partition === partition)?.end ?? 0);
    return !this.options.follow && (this.#offsets?.every(reached) ?? false);
  }

  /** Reads the group's offsets, which are also moved by any other consumer of the book. */
  async #look(connection: Connection, attempt: Attempt): Promise<void> {
    const offsets = await groupOffsets(connection);
    for (const { partition, next, start, stamp } of offsets) {
      const before = this.#offsets?.find((its) => its.partition === partition);
      if (stamp !== before?.stamp) await checkStamp(this.book, stamp, this.#topic);
      if (before && next > before.next) attempt.advanced();
      if (next < start && start !== before?.start) {
        this.options.onWarning?.(
          `Kafka has deleted offsets ${next} to ${start - 1} of partition ${partition} of ${this.#topic}, ` +
            'and has no note that they were recorded. Check that the book has those facts.',
        );
      }
    }
    this.#offsets = offsets;
    this.#goal ??= offsets;
  }

  async #join(connection: Connection, recorder: Recorder): Promise<void> {
    const consumer = await connection.consumer({
      groupId: this.#groupId,
      sessionTimeout: SESSION_TIMEOUT_MS,
      heartbeatInterval: HEARTBEAT_MS,
      maxWaitTimeInMs: FETCH_WAIT_MS,
      retry: { retries: 3, restartOnFailure: () => Promise.resolve(false) },
    });
    const { CRASH, END_BATCH_PROCESS } = consumer.events;
    consumer.on(CRASH, ({ payload }) => void recorder.halt(brokerFailure(payload.error, this.settings, true)));
    // kafkajs hands over no batch that is all aborted transactions and their end marks, but it must be passed too.
    consumer.on(END_BATCH_PROCESS, ({ payload: { topic, partition, batchSize, lastOffset } }) => {
      if (batchSize > 0) return;
      const offset = String(BigInt(lastOffset) + 1n);
      stampOf(this.book)
        .then((metadata) => connection.ask(consumer.commitOffsets([{ topic, partition, offset, metadata }])))
        .catch((error: unknown) => recorder.halt(error));
    });
    await connection.ask(consumer.subscribe({ topics: [this.#topic], fromBeginning: true }));
    const eachBatch = recorder.take.bind(recorder);
    await connection.ask(consumer.run({ autoCommit: false, eachBatchAutoResolve: false, eachBatch }));
  }
}

/** Records the messages of the facts topic. Without `follow` it ends after those that were there when it began. */
export async function consumeFacts(
  book: FactsBook,
  settings: KafkaSettings,
  options: ConsumeOptions = {},
): Promise<Consumed> {
  const consumer = new FactsConsumer(book, settings, options);
  await persist(
    options,
    (attempt) => Connection.use(settings, options.signal, (connection) => consumer.run(connection, attempt)),
    (cause) => consumer.reportLag(cause),
  );
  return consumer.totals;
}
