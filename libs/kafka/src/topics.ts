import { Refusal } from '@ajuste/calendar';
import type { Connection } from './connection';
import { kafkajs } from './kafkajs';

export type TopicConfig = Readonly<Record<string, string>>;

const THIRTY_DAYS_MS = String(30 * 24 * 60 * 60 * 1000);
const KEEP_ALL = { 'cleanup.policy': 'delete', 'retention.bytes': '-1', 'max.message.bytes': '1048588' };

export const LEDGER_CONFIG: TopicConfig = { ...KEEP_ALL, 'retention.ms': '-1' };
/** The broker recompresses what senders compress with snappy, lz4 or zstd, none of which kafkajs can read. */
export const FACTS_CONFIG: TopicConfig = { ...KEEP_ALL, 'retention.ms': THIRTY_DAYS_MS, 'compression.type': 'gzip' };

/** Large enough to make the round trip's cost vanish. kafkajs takes quadratic time to sort a batch into partitions. */
const MAX_BATCH_BYTES = 512 * 1024;
const BROKERS_DEFAULT = -1;

/**
 * Creates those of the topics that are missing, with one partition, and leaves the others as they are.
 * Gives the size of a batch that all of them take.
 */
export async function prepareTopics(
  connection: Connection,
  topics: readonly string[],
  config: TopicConfig,
): Promise<number> {
  const { admin } = connection;
  const existing = new Set(await connection.ask(admin.listTopics()));
  const configEntries = Object.entries(config).map(([name, value]) => ({ name, value }));
  const missing = topics
    .filter((topic) => !existing.has(topic))
    .map((topic) => ({ topic, numPartitions: 1, replicationFactor: BROKERS_DEFAULT, configEntries }));
  if (missing.length > 0) await connection.ask(admin.createTopics({ topics: missing, waitForLeaders: false }));

  const [type, configNames] = [kafkajs().ConfigResourceTypes.TOPIC, ['cleanup.policy', 'max.message.bytes']];
  const { resources } = await connection.ask(
    admin.describeConfigs({ resources: topics.map((name) => ({ type, name, configNames })), includeSynonyms: false }),
  );
  let batchBytes = MAX_BATCH_BYTES;
  for (const { resourceName, configEntries } of resources) {
    const valueOf = (name: string): string =>
      configEntries.find((entry) => entry.configName === name)?.configValue ?? '';
    if (valueOf('cleanup.policy').includes('compact')) {
      throw new Refusal(
        `The topic ${resourceName} is compacted, so Kafka would keep only the last message of each key. ` +
          'Set its cleanup.policy to delete.',
        'incompatible',
      );
    }
    batchBytes = Math.min(batchBytes, Number(valueOf('max.message.bytes')) || MAX_BATCH_BYTES);
  }
  return batchBytes;
}
