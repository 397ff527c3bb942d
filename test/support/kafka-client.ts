import { randomUUID } from 'node:crypto';
import { kafkaSettings } from '@ajuste/kafka';
import { Kafka, logLevel, Partitioners } from 'kafkajs';
import { onTestFinished, vi } from 'vitest';

/** Waits for an assertion to hold. The limit is for a hang, not for speed. */
export const eventually = (check) => vi.waitFor(check, { timeout: 120_000, interval: 50 });

async function using(client, work) {
  await client.connect();
  try {
    return await work(client);
  } finally {
    await client.disconnect();
  }
}

async function readAll(consumer, topic, offsets) {
  const partitions = offsets.map(() => []);
  const unread = new Map(offsets.filter(({ low, high }) => low !== high).map((its) => [its.partition, its.high]));
  if (unread.size === 0) return partitions;
  await consumer.subscribe({ topic, fromBeginning: true });
  await new Promise((resolve, reject) => {
    consumer.on(consumer.events.CRASH, ({ payload }) => reject(payload.error));
    const eachBatch = async ({ batch }) => {
      for (const { key, value, headers } of batch.messages) {
        const text = String(value);
        partitions[batch.partition].push({ key: key && String(key), text, value: JSON.parse(text), headers });
      }
      if (Number(batch.lastOffset()) + 1 >= Number(unread.get(batch.partition))) unread.delete(batch.partition);
      if (unread.size === 0) resolve();
    };
    consumer.run({ autoCommit: false, eachBatch }).catch(reject);
  });
  return partitions;
}

/** One test's own topics on a shared broker, seen through plain kafkajs as a member or an operator would. */
export function topicSpace({ brokers }) {
  const prefix = `test-${randomUUID().slice(0, 8)}`;
  const kafka = new Kafka({
    brokers: brokers.split(','),
    logLevel: logLevel.NOTHING,
    retry: { retries: 10, initialRetryTime: 50 },
  });
  const admin = (work) => using(kafka.admin(), work);
  const offsets = (topic) => eventually(() => admin((client) => client.fetchTopicOffsets(topic)));
  onTestFinished(() =>
    admin(async (client) => {
      const topics = (await client.listTopics()).filter((topic) => topic.startsWith(prefix));
      if (topics.length > 0) await client.deleteTopics({ topics });
    }),
  );

  return {
    prefix,
    facts: `${prefix}.facts.v1`,
    rejected: `${prefix}.facts.v1.rejected`,
    ledger: (escapedMember) => `${prefix}.ledger.v1.${escapedMember}`,
    settings: kafkaSettings({ brokers, topicPrefix: prefix }, {}),
    flags: ['--brokers', brokers, '--topic-prefix', prefix],
    admin,
    offsets,
    async create(topic, numPartitions = 1, config = {}) {
      const configEntries = Object.entries(config).map(([name, value]) => ({ name, value }));
      const topics = [{ topic, numPartitions, configEntries }];
      await admin((client) => client.createTopics({ topics, waitForLeaders: false }));
      await offsets(topic);
    },
    /** As retention would. The offset -1 is the end. */
    deleteBefore: (topic, offset) =>
      admin(async (client) => {
        await client.fetchTopicOffsets(topic); // loads the metadata, which the next call forgets to
        await client.deleteTopicRecords({ topic, partitions: [{ partition: 0, offset }] });
      }),
    producer: (work, config) =>
      using(kafka.producer({ createPartitioner: Partitioners.DefaultPartitioner, ...config }), work),
    /** Facts go as JSON; an object with `value` is a message as it stands. */
    send(topic, items, options) {
      const messages = items.map((item) => (item.type ? { value: JSON.stringify(item) } : item));
      return this.producer(async (producer) => {
        for (let start = 0; start < messages.length; start += 1000) {
          await producer.send({ topic, messages: messages.slice(start, start + 1000), ...options });
        }
      });
    },
    /** All the messages of each partition. */
    async read(topic) {
      const ends = await offsets(topic);
      const config = { maxWaitTimeInMs: 20, retry: { restartOnFailure: async () => false } };
      const newConsumer = () => kafka.consumer({ groupId: `${prefix}.${randomUUID()}`, ...config });
      // Just after the broker starts, the groups' coordinator turns a consumer away.
      return eventually(() => using(newConsumer(), (consumer) => readAll(consumer, topic, ends)));
    },
  };
}
