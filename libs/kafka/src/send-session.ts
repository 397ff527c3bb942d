import type { LedgerQuery, MemberSummary, SessionSummary } from '@ajuste/book';
import { Refusal } from '@ajuste/calendar';
import type { Entry } from '@ajuste/positions';
import type { LedgerTopic } from './ledger-topic';
import { CLOSE_HEADER, closeId, entryMessage, markerMessage } from './messages';
import type { Sender } from './sender';

/** A member whose topic lacks some of a session. */
export interface Due {
  readonly summary: MemberSummary;
  readonly topic: LedgerTopic;
}

export interface Outlet {
  readonly sender: Sender;
  ledger(query: LedgerQuery): AsyncIterable<Entry[]>;
  /** Called after each acknowledged batch of entries, with the checkpoints moved. It may throw to stop the work. */
  acknowledged(): void;
}

function damaged(session: SessionSummary, member: string, sequence: number): Refusal {
  const what = `The ledger of member ${member} on ${session.date} does not match its close after entry ${sequence}`;
  return new Refusal(`${what}, so the session was not marked as closed. Run "ajuste verify".`, 'damaged');
}

/** Sends what the topics lack of a session's entries and, only once the brokers have all of them, its markers. */
export async function sendSession(session: SessionSummary, due: readonly Due[], outlet: Outlet): Promise<void> {
  const { date } = session;
  const { sender } = outlet;
  const headers = { [CLOSE_HEADER]: closeId(session) };
  const cursors = new Map(due.map(({ summary, topic }) => [summary.member, { topic, ...topic.checkpoint }]));
  const flush = async (): Promise<void> => {
    if (!(await sender.flush())) return;
    for (const { topic, sequence } of cursors.values()) topic.checkpoint = { sequence, date, marked: false };
    outlet.acknowledged();
  };

  const members = due.filter(({ summary, topic }) => topic.checkpoint.sequence < summary.last_sequence);
  const mostOfThem = members.length * 2 > session.members.length;
  for (const query of mostOfThem ? [{ date }] : members.map(({ summary }) => ({ date, member: summary.member }))) {
    for await (const entries of outlet.ledger(query)) {
      for (const entry of entries) {
        const cursor = cursors.get(entry.member);
        if (!cursor || entry.sequence <= cursor.sequence) continue;
        if (entry.sequence !== cursor.sequence + 1) throw damaged(session, entry.member, cursor.sequence);
        const [key, value] = [entry.account, JSON.stringify(entryMessage(entry))];
        const message = { partition: cursor.topic.partitionOf(key), key, value, headers };
        while (!sender.offer(cursor.topic.name, message)) await flush();
        cursor.sequence = entry.sequence;
      }
    }
  }
  await flush();

  for (const { summary, topic } of due) {
    const { sequence } = topic.checkpoint;
    if (sequence !== summary.last_sequence) throw damaged(session, summary.member, sequence);
    const value = JSON.stringify(markerMessage(session, summary));
    for (const partition of topic.partitions) await sender.add(topic.name, { partition, key: null, value, headers });
  }
  await sender.flush();
  for (const { topic } of due) topic.checkpoint = { ...topic.checkpoint, date, marked: true };
}
