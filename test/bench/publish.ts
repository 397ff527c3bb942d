import { execFile } from 'node:child_process';
import { appendFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { openBook } from '@ajuste/library';
import kafkajs from 'kafkajs';
import { startLocalKafka } from '../../infra/local-kafka';
import { closeId, entryMessage, markerMessage } from '../../libs/kafka/src/messages';
import { ledgerTopic } from '../../libs/kafka/src/topic-names';

const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));
const BARE = fileURLToPath(new URL('bare-kafkajs.js', import.meta.url));
/** About as many as `publish` puts in a batch. */
const BATCH_MESSAGES = 1000;

/** Writes what `publish` would send, in the layout that bare-kafkajs.js reads. Gives the number of messages. */
async function writeMessages(data, prefix, file) {
  const book = await openBook({ data });
  const sessions = await book.sessions();
  const topics = new Map(sessions.at(-1).members.map(({ member }) => [member, ledgerTopic(prefix, member)]));
  const batch = [];
  const flush = () => batch.length > 0 && appendFileSync(file, `${batch.splice(0).join('\t')}\n`);
  appendFileSync(file, `${[...topics.values()].join('\t')}\n`);
  let count = 0;
  for (const session of sessions) {
    const add = (key, value) => {
      batch.push([topics.get(value.member), key, closeId(session), JSON.stringify(value)].join('\t'));
      if (++count % BATCH_MESSAGES === 0) flush();
    };
    for await (const entries of book.ledger({ date: session.date })) {
      for (const entry of entries) add(entry.account, entryMessage(entry));
    }
    for (const summary of session.members) add('', markerMessage(session, summary));
  }
  flush();
  await book.dispose();
  return count;
}

async function secondsOf(args) {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('AJUSTE_')));
  const start = performance.now();
  await promisify(execFile)(process.execPath, args, { env });
  return (performance.now() - start) / 1000;
}

async function messagesUnder(brokers, prefix) {
  const admin = new kafkajs.Kafka({ brokers: [brokers], logLevel: kafkajs.logLevel.NOTHING }).admin();
  await admin.connect();
  let count = 0;
  for (const topic of await admin.listTopics()) {
    if (topic.startsWith(`${prefix}.`)) count += Number((await admin.fetchTopicOffsets(topic))[0].high);
  }
  await admin.disconnect();
  return count;
}

/**
 * Times `ajuste publish` on a closed book against bare kafkajs sending the same messages, both as whole processes,
 * to new topics on one local broker. A first run, not timed, warms the broker up.
 */
export async function benchPublish(data) {
  const folder = mkdtempSync(join(tmpdir(), 'ajuste-bench-kafka-'));
  let broker;
  try {
    const file = join(folder, 'messages');
    const messages = await writeMessages(data, 'bare', file);
    broker = await startLocalKafka({ folder });
    const { brokers } = broker;
    const publish = (prefix) =>
      secondsOf([CLI, 'publish', '--data', data, '--brokers', brokers, '--topic-prefix', prefix]);
    await publish('warm-up');
    const [bareSeconds, publishSeconds] = [await secondsOf([BARE, brokers, file]), await publish('timed')];
    for (const prefix of ['bare', 'timed']) {
      const held = await messagesUnder(brokers, prefix);
      if (held !== messages) throw new Error(`The ${prefix} topics hold ${held} messages, not ${messages}.`);
    }
    return { publishSeconds, bareSeconds, messages };
  } finally {
    await broker?.stop('SIGKILL');
    rmSync(folder, { recursive: true, force: true });
  }
}
