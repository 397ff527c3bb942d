import type { PartitionMetadata } from 'kafkajs';
import type { Checkpoint } from './checkpoint';
import { kafkajs } from './kafkajs';

/** One member's topic during one connection. */
export class LedgerTopic {
  /** Fixed here, and not left to the producer, so that no entry goes to a partition that then gets no marker. */
  readonly partitions: readonly number[];
  readonly #metadata: PartitionMetadata[];
  readonly #partitioner = kafkajs().Partitioners.DefaultPartitioner();

  constructor(
    readonly name: string,
    partitionCount: number,
    public checkpoint: Checkpoint,
  ) {
    this.partitions = Array.from({ length: partitionCount }, (_, partition) => partition);
    this.#metadata = this.partitions.map((partitionId) => ({ partitionId }) as PartitionMetadata);
  }

  /** The partition that Kafka's Java producer would choose for the key. */
  partitionOf(key: string): number {
    if (this.partitions.length === 1) return 0;
    return this.#partitioner({ topic: this.name, partitionMetadata: this.#metadata, message: { key, value: null } });
  }
}
