import type { Cluster, KafkaMessage } from 'kafkajs';

/** A partition's last message: nothing if it never had one, and null if that message can no longer be read. */
export type Tail = KafkaMessage | null | undefined;

const FETCH_BYTES = 64 * 1024;

interface Fetched {
  readonly responses: readonly { readonly partitions: readonly { readonly messages: KafkaMessage[] }[] }[];
}

async function offsetsOf(cluster: Cluster, topics: readonly string[], start: boolean): Promise<Map<string, bigint>> {
  const partitionsOf = (topic: string): { partition: number }[] =>
    cluster.findTopicPartitionMetadata(topic).map(({ partitionId }) => ({ partition: partitionId }));
  const answers = (await cluster.fetchTopicsOffset(
    topics.map((topic) => ({ topic, partitions: partitionsOf(topic), fromBeginning: start })),
  )) as unknown as { topic: string; partitions: { partition: number; offset: string }[] }[];
  return new Map(
    answers.flatMap(({ topic, partitions }) =>
      partitions.map(({ partition, offset }) => [`${topic}/${partition}`, BigInt(offset)]),
    ),
  );
}

/** However small the limit, the broker answers with the whole batch that holds the offset. */
async function messageAt(cluster: Cluster, topic: string, partition: number, offset: string): Promise<Tail> {
  const [nodeId = ''] = Object.keys(cluster.findLeaderForPartitions(topic, [partition]));
  const broker = await cluster.findBroker({ nodeId });
  const partitions = [{ partition, fetchOffset: offset, maxBytes: FETCH_BYTES }];
  const { responses } = (await broker.fetch({ maxWaitTime: 0, topics: [{ topic, partitions }] })) as Fetched;
  return responses[0]?.partitions[0]?.messages.find((message) => message.offset === offset) ?? null;
}

/** For each topic, the tail of each partition, by its number. */
export async function readTails(cluster: Cluster, topics: readonly string[]): Promise<Map<string, Tail[]>> {
  await cluster.addMultipleTargetTopics([...topics]);
  const [starts, ends] = [await offsetsOf(cluster, topics, true), await offsetsOf(cluster, topics, false)];
  const tailOf = async (topic: string, partition: number): Promise<Tail> => {
    const [start, end] = [starts, ends].map((offsets) => offsets.get(`${topic}/${partition}`));
    if (start === undefined || end === undefined) throw new Error(`partition ${partition} of ${topic} has no offsets`);
    if (end === 0n) return undefined;
    return start < end ? messageAt(cluster, topic, partition, String(end - 1n)) : null;
  };
  const tails = new Map<string, Tail[]>();
  for (const topic of topics) {
    const partitions = cluster.findTopicPartitionMetadata(topic);
    if (partitions.length === 0) throw new Error(`${topic} has no partitions yet`);
    tails.set(topic, await Promise.all(partitions.map((_, partition) => tailOf(topic, partition))));
  }
  return tails;
}
