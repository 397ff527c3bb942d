import {
  consumeFacts,
  kafkaSettings,
  type FactsBook,
  type FactsLag,
  type KafkaSettings,
  type LedgerLag,
} from '@ajuste/kafka';
import type { Logger } from 'pino';
import type { Feed } from '../api/types';
import type { ServerSettings } from '../settings';
import { Thread } from '../threads/thread';
import { HOUSE, type Reader } from './reader';
import type { Writer } from './writer';

/** With brokers set, publishes the ledger from a thread of its own, and records facts through the server's writer. */
export class KafkaFeed {
  readonly #kafka: KafkaSettings | undefined;
  readonly #stopping = new AbortController();
  #publisher: Thread | undefined;
  #consuming: Promise<unknown> | undefined;
  #out: Partial<LedgerLag> = {};
  #in: Partial<FactsLag> = {};

  constructor(
    private readonly settings: ServerSettings,
    private readonly log: Logger,
  ) {
    this.#kafka = settings.kafka && kafkaSettings(settings.kafka);
  }

  get state(): Feed {
    return {
      enabled: this.#kafka !== undefined,
      lag: this.#out.entries ?? null,
      facts_waiting: this.#in.messages ?? null,
      error: this.#out.outage ?? this.#in.outage ?? null,
    };
  }

  /** Both wait out any outage. What makes one give up needs a person, so it is shown while the server goes on. */
  start(reader: Reader, writer: Writer): void {
    if (!this.#kafka) return;
    const onWarning = (message: string): void => this.log.warn(message);
    const gaveUp = (what: string, error: Error): string => {
      this.log.error({ err: error }, `${what} has stopped`);
      return `${what} has stopped: ${error.message}`;
    };

    this.#publisher = new Thread(this.settings.book, {
      onNotice: (notice) => ('lag' in notice ? (this.#out = notice.lag) : onWarning(notice.warning)),
    });
    this.#publisher
      .send({ do: 'publish', kafka: this.settings.kafka ?? {} })
      .catch((error: Error) => (this.#out = { outage: gaveUp('Publishing', error) }));

    const book: FactsBook = {
      submit: (submissions) => Promise.all(submissions.map((submission) => writer.submit(submission))),
      head: () => reader.read(HOUSE, 'head', undefined),
      trail: (query) => reader.read(HOUSE, 'trail', query),
    };
    const { signal } = this.#stopping;
    this.#consuming = consumeFacts(book, this.#kafka, {
      follow: true,
      signal,
      onWarning,
      onLag: (lag) => (this.#in = lag),
    }).catch((error: Error) => (this.#in = { outage: gaveUp('Consuming', error) }));
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    await Promise.all([this.#consuming, this.#publisher?.finish()]);
  }
}
