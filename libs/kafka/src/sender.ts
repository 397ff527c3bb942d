import type { Connection } from './connection';
import { BrokerFailure } from './failure';

const ALL_REPLICAS = -1;
/** More than Kafka adds to a message, headers and its share of the batch included. */
const OVERHEAD_BYTES = 128;

export interface Outgoing {
  readonly partition: number;
  readonly key: string | Buffer | null;
  readonly value: string;
  readonly headers?: Record<string, string>;
}

/** Sends messages in order, in batches sized by bytes, each acknowledged by every replica before the next goes. */
export class Sender {
  #batch = new Map<string, Outgoing[]>();
  #bytes = 0;

  constructor(
    private readonly connection: Connection,
    private readonly batchBytes: number,
  ) {}

  /** Queues the message, or answers false if the batch is too full for it. An empty batch takes any message. */
  offer(topic: string, message: Outgoing): boolean {
    const bytes = Buffer.byteLength(message.value) + Buffer.byteLength(message.key ?? '') + OVERHEAD_BYTES;
    if (this.#bytes > 0 && this.#bytes + bytes > this.batchBytes) return false;
    this.#bytes += bytes;
    const messages = this.#batch.get(topic);
    if (messages) messages.push(message);
    else this.#batch.set(topic, [message]);
    return true;
  }

  async add(topic: string, message: Outgoing): Promise<void> {
    while (!this.offer(topic, message)) await this.flush();
  }

  /** Resolves once all that was queued is acknowledged, and says whether there was anything. */
  async flush(): Promise<boolean> {
    if (this.#bytes === 0) return false;
    const topicMessages = [...this.#batch].map(([topic, messages]) => ({ topic, messages }));
    [this.#batch, this.#bytes] = [new Map(), 0];
    const producer = await this.connection.producer();
    const answers = await this.connection.ask(producer.sendBatch({ topicMessages, acks: ALL_REPLICAS }));

    // kafkajs drops, without a word, the messages of a partition that its metadata lacks.
    const acknowledged = new Set(answers.map(({ topicName, partition }) => `${topicName}/${partition}`));
    for (const { topic, messages } of topicMessages) {
      for (const partition of new Set(messages.map((message) => message.partition))) {
        if (!acknowledged.has(`${topic}/${partition}`)) {
          throw new BrokerFailure(`Kafka did not acknowledge partition ${partition} of ${topic}.`);
        }
      }
    }
    return true;
  }
}
