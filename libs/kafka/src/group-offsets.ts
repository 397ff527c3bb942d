import { Refusal } from '@ajuste/calendar';
import type { Connection } from './connection';
import { factsGroup, factsTopic } from './topic-names';

// Each committed offset carries the head of the log at that moment. A book that does not hold that record never
// recorded the messages before the offset, and must not go on from it.

export interface LogHistory {
  head(): Promise<{ readonly records: number; readonly digest: string | null }>;
  trail(query: { before?: number; limit: number }): Promise<readonly { readonly digest: string }[]>;
}

export interface PartitionOffsets {
  readonly partition: number;
  /** The first message that the book has not dealt with. */
  readonly next: number;
  /** The first message that Kafka still has, and the one after the last. */
  readonly start: number;
  readonly end: number;
  readonly stamp: string | null;
}

export async function stampOf(book: LogHistory): Promise<string> {
  const { records, digest } = await book.head();
  return digest ? `${records}:${digest}` : '';
}

export async function groupOffsets(connection: Connection): Promise<PartitionOffsets[]> {
  const { admin, settings } = connection;
  const [topic, groupId] = [factsTopic(settings.topicPrefix), factsGroup(settings.topicPrefix)];
  const [committed] = await connection.ask(admin.fetchOffsets({ groupId, topics: [topic] }));
  return (await connection.ask(admin.fetchTopicOffsets(topic))).map(({ partition, low, high }) => {
    const { offset, metadata } = committed?.partitions.find((its) => its.partition === partition) ?? {};
    const [start, end] = [Number(low), Number(high)];
    // An offset beyond the end is out of range, which sends the consumer back to the start, as does having none.
    const next = Number(offset) >= 0 && Number(offset) <= end ? Number(offset) : 0;
    return { partition, next, start, end, stamp: metadata ?? null };
  });
}

export async function checkStamp(book: LogHistory, stamp: string | null, topic: string): Promise<void> {
  const [, position, digest] = /^(\d+):([0-9a-f]+)$/.exec(stamp ?? '') ?? [];
  if (!digest) return;
  const [record] = await book.trail({ before: Number(position) + 1, limit: 1 });
  if (record?.digest === digest) return;
  throw new Refusal(
    `The facts of ${topic} so far went into another book, or into this one before it went back to a backup. ` +
      'Run "ajuste consume --from-beginning" to record all that Kafka still has, or use another --topic-prefix.',
    'incompatible',
  );
}
