// The floor for `publish`: node bare-kafkajs.js BROKERS FILE
// The file's first line lists the topics. Each later one is a batch: ready-made messages with tabs between their parts.
import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';
import kafkajs from 'kafkajs';

const [brokers, file] = process.argv.slice(2);
const kafka = new kafkajs.Kafka({
  brokers: brokers.split(','),
  logLevel: kafkajs.logLevel.NOTHING,
  retry: { initialRetryTime: 50, retries: 10 },
});
const [admin, producer] = [kafka.admin(), kafka.producer()];
await Promise.all([admin.connect(), producer.connect()]);

let created = false;
for await (const line of createInterface({ input: createReadStream(file, { highWaterMark: 1 << 20 }) })) {
  const parts = line.split('\t');
  if (!created) {
    await admin.createTopics({ topics: parts.map((topic) => ({ topic, numPartitions: 1 })), waitForLeaders: false });
    created = true;
    continue;
  }
  const topicMessages = [];
  for (let index = 0; index < parts.length; index += 4) {
    const [topic, key, close, value] = parts.slice(index, index + 4);
    if (topicMessages.at(-1)?.topic !== topic) topicMessages.push({ topic, messages: [] });
    topicMessages.at(-1).messages.push({ partition: 0, key: key || null, headers: { close }, value });
  }
  await producer.sendBatch({ topicMessages, acks: -1 });
}
await Promise.all([admin.disconnect(), producer.disconnect()]);
