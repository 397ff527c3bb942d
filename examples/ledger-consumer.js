// Reads one member's ledger topic, drops repeats, and ties each session's entries to its marker.
//   node examples/ledger-consumer.js 127.0.0.1:9092 ajuste.ledger.v1.120 [LAST_DATE]
// It keeps its state in memory, so it reads from the start each time. A real one stores `tied` with what it books.
import { randomUUID } from 'node:crypto';
import kafkajs from 'kafkajs';

const [brokers, topic, lastDate] = process.argv.slice(2);
const kafka = new kafkajs.Kafka({ brokers: brokers.split(','), logLevel: kafkajs.logLevel.NOTHING });

const admin = kafka.admin();
await admin.connect();
const partitionCount = (await admin.fetchTopicOffsets(topic)).length;
await admin.disconnect();

let tied = { date: '', last_sequence: 0 }; // the marker of the last session that was tied
const entries = new Map(); // the later entries, by sequence: a repeat lands on its twin
const marked = new Map(); // by date, the partitions that have given that session's marker

const cents = (amount) => BigInt(amount.replace('.', '')); // amounts have two decimals; never use floats

function tie(marker) {
  const session = [];
  for (let sequence = tied.last_sequence + 1; sequence <= marker.last_sequence; sequence++) {
    if (!entries.has(sequence)) throw new Error(`${marker.date}: entry ${sequence} is missing`);
    session.push(entries.get(sequence));
    entries.delete(sequence);
  }
  const net = session.reduce((sum, entry) => sum + cents(entry.amount), 0n);
  if (session.length !== marker.entry_count || net !== cents(marker.net_amount)) {
    throw new Error(`${marker.date}: ${session.length} entries and ${net} cents do not tie to the marker`);
  }
  tied = marker; // book `session` here, in one transaction with `tied`
  console.log(`${marker.date} tied: ${session.length} entries, net ${marker.net_amount}`);
}

function take(message, partition) {
  if (message.type === 'entry' && message.sequence > tied.last_sequence) entries.set(message.sequence, message);
  if (message.type === 'session_closed' && message.date > tied.date) {
    const partitions = (marked.get(message.date) ?? new Set()).add(partition);
    marked.set(message.date, partitions);
    if (partitions.size === partitionCount) tie(message);
  }
}

const consumer = kafka.consumer({ groupId: `ledger-example-${randomUUID()}`, maxWaitTimeInMs: 500 });
await consumer.connect();
await consumer.subscribe({ topic, fromBeginning: true });
await new Promise((resolve, reject) => {
  consumer.on(consumer.events.CRASH, ({ payload }) => payload.restart || reject(payload.error));
  const eachMessage = async ({ partition, message }) => {
    try {
      take(JSON.parse(message.value), partition);
      if (lastDate && tied.date >= lastDate) resolve();
    } catch (error) {
      reject(error);
    }
  };
  consumer.run({ eachMessage }).catch(reject);
}).finally(() => consumer.disconnect());
