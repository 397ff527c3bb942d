import { isUtf8 } from 'node:buffer';
import type { Outcome } from '@ajuste/book';
import { describeProblem } from '@ajuste/calendar';
import type { KafkaMessage } from 'kafkajs';
import type { RejectionMessage } from './messages';
import type { Outgoing } from './sender';

// From the messages of the facts topic to facts, and from a refusal back to a message.

export const MAX_FACT_BYTES = 256 * 1024;
const MAX_DEPTH = 8;
/** One commit of the log, which holds the writer's lock for about a tenth of a second. */
const MAX_RUN = 5000;

// With these a rejection stays far below a message's limit, even if JSON takes six bytes for each character.
const MAX_QUOTED_BYTES = 8 * 1024;
const MAX_KEY_BYTES = 1024;
const MAX_PROBLEMS = 10;
const MAX_CAUSE_LENGTH = 1000;

export interface Incoming {
  readonly message: KafkaMessage;
  /** Null if the message is unreadable. */
  readonly fact: unknown;
  readonly unreadable?: string;
}

function isDeeperThan(levels: number, value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return levels === 0 || Object.values(value).some((inner) => isDeeperThan(levels - 1, inner));
}

export function readMessage(message: KafkaMessage): Incoming {
  const refused = (why: string): Incoming => ({ message, fact: null, unreadable: `the message ${why}` });
  const { value } = message;
  if (!value?.length) return refused('is empty');
  if (value.length > MAX_FACT_BYTES) return refused(`is longer than ${MAX_FACT_BYTES} bytes`);
  if (!isUtf8(value)) return refused('is not UTF-8');
  try {
    const fact: unknown = JSON.parse(value.toString().replace(/^\uFEFF/, ''));
    return isDeeperThan(MAX_DEPTH, fact) ? refused(`is nested more than ${MAX_DEPTH} deep`) : { message, fact };
  } catch (error) {
    return refused(`is not JSON: ${(error as Error).message}`);
  }
}

const revises = ({ fact }: Incoming): boolean => Boolean((fact as { revise?: unknown } | null)?.revise);

/**
 * Cuts messages into runs, each to be recorded and then committed. After a crash the last run comes again, and must
 * be all repeats. A revision would undo a later change of the same fact in its run, so each goes alone.
 */
export function* runsOf(messages: readonly KafkaMessage[]): Generator<Incoming[]> {
  let run: Incoming[] = [];
  for (const message of messages) {
    const incoming = readMessage(message);
    if (run[0] && (run.length === MAX_RUN || revises(incoming) || revises(run[0]))) {
      yield run;
      run = [];
    }
    run.push(incoming);
  }
  if (run.length > 0) yield run;
}

export function rejectionOf(
  place: { readonly topic: string; readonly partition: number },
  { message, unreadable }: Incoming,
  outcome: Outcome,
): Outgoing {
  const problems = (unreadable ? [{ field: undefined, cause: unreadable }] : outcome.problems)
    .slice(0, MAX_PROBLEMS)
    .map(({ field, cause }) => ({ field, cause: cause.slice(0, MAX_CAUSE_LENGTH) }));
  const { key, value, offset } = message;
  const rejection: RejectionMessage = {
    type: 'fact_rejected',
    topic: place.topic,
    partition: place.partition,
    offset,
    result: outcome.result === 'conflict' ? 'conflict' : 'invalid',
    cause: problems.map(describeProblem).join('; '),
    problems,
    message: value?.toString('utf8', 0, MAX_QUOTED_BYTES) ?? '',
    truncated: (value?.length ?? 0) > MAX_QUOTED_BYTES,
  };
  return { partition: 0, key: key && key.length <= MAX_KEY_BYTES ? key : null, value: JSON.stringify(rejection) };
}
