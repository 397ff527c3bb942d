import type { SessionSummary } from '@ajuste/book';
import { isDay, Refusal, type Day } from '@ajuste/calendar';
import { CLOSE_HEADER, closeId } from './messages';
import type { Tail } from './tails';

// The checkpoint of a ledger topic is the topic's own last messages. So it cannot run ahead of what the broker holds,
// it outlives a rebuild, a change of store and a change of machine, and a new cluster or topic starts from nothing.

/** How much of a member's ledger its topic is known to hold. */
export interface Checkpoint {
  /** Every entry up to this one. */
  readonly sequence: number;
  /** On every partition, the marker of each session before this one. */
  readonly date: Day;
  /** And of this one too. */
  readonly marked: boolean;
}

export const NOTHING_SENT: Checkpoint = { sequence: 0, date: '', marked: false };

export function lacksMarker(checkpoint: Checkpoint, date: Day): boolean {
  return date > checkpoint.date || (date === checkpoint.date && !checkpoint.marked);
}

export function earlier(a: Checkpoint, b: Checkpoint): Checkpoint {
  const { date, marked } = b.date < a.date || (b.date === a.date && !b.marked) ? b : a;
  return { sequence: Math.min(a.sequence, b.sequence), date, marked };
}

function readTail(tail: Tail): (Checkpoint & { readonly close: string }) | undefined {
  const close = tail?.headers?.[CLOSE_HEADER]?.toString();
  try {
    const { type, date, sequence, last_sequence } = JSON.parse(String(tail?.value)) as Record<string, unknown>;
    const marked = type === 'session_closed';
    const last = marked ? last_sequence : sequence;
    const ours = close !== undefined && typeof date === 'string' && isDay(date) && typeof last === 'number';
    return ours ? { sequence: last, date, marked, close } : undefined;
  } catch {
    return undefined;
  }
}

/** Each partition is written in order and without gaps, so the topic holds all up to the earliest of its tails. */
export async function checkpointOf(
  topic: string,
  tails: readonly Tail[],
  sessionOn: (date: Day) => Promise<SessionSummary | undefined>,
  onWarning?: (message: string) => void,
): Promise<Checkpoint> {
  const checkpoints: Checkpoint[] = [];
  for (const [partition, tail] of tails.entries()) {
    const found = readTail(tail);
    if (found) {
      const session = await sessionOn(found.date);
      if (!session || closeId(session) !== found.close) {
        throw new Refusal(
          `The topic ${topic} holds a close of ${found.date} that is not this book's: it comes from another book, ` +
            'or from this one before it went back to a backup. Its consumers would take new entries for repeats, ' +
            'so nothing was sent. Publish under another --topic-prefix, or delete the topic.',
          'incompatible',
        );
      }
    } else if (tail !== undefined) {
      onWarning?.(`Partition ${partition} of ${topic} does not end in a ledger message: sending that ledger again.`);
    }
    checkpoints.push(found ?? NOTHING_SENT);
  }
  return checkpoints.reduce(earlier);
}
