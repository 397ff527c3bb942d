import { Refusal, type Problem, type RefusalCode } from '@ajuste/calendar';
import type { KafkaFlags, LedgerLag } from '@ajuste/kafka';
import { HttpError } from '../http-error';

// The messages between the server and its worker threads.

export type Order =
  | { readonly do: 'open' | 'dispose' }
  | { readonly do: 'read'; readonly job: string; readonly input: unknown; readonly member: string | null }
  | { readonly do: 'write'; readonly job: string; readonly input: unknown }
  /** Answers when it is told to dispose, or cannot go on. */
  | { readonly do: 'publish'; readonly kafka: KafkaFlags }
  /** A download is started by a read, then pulled piece by piece, so that a slow client holds no thread. */
  | { readonly do: 'pull' | 'drop'; readonly download: number };

export type Reply =
  { readonly id: number; readonly value: unknown } | { readonly id: number; readonly failure: Failure } | Notice;

/** What a thread says without being asked. */
export type Notice = { readonly warning: string } | { readonly lag: LedgerLag };

/** An error loses its class and its fields between threads. */
type Failure =
  | {
      readonly kind: 'refusal';
      readonly message: string;
      readonly code: RefusalCode;
      readonly problems: readonly Problem[];
    }
  | { readonly kind: 'http'; readonly message: string; readonly code: HttpError['code'] }
  | { readonly kind: 'fault'; readonly message: string; readonly stack?: string };

export function failureOf(error: unknown): Failure {
  if (error instanceof Refusal)
    return { kind: 'refusal', message: error.message, code: error.code, problems: error.problems };
  if (error instanceof HttpError) return { kind: 'http', message: error.message, code: error.code };
  return { kind: 'fault', message: String(error), stack: (error as Error | undefined)?.stack };
}

export function errorOf(failure: Failure): Error {
  if (failure.kind === 'refusal') return new Refusal(failure.message, failure.code, failure.problems);
  if (failure.kind === 'http') return new HttpError(failure.message, failure.code);
  return Object.assign(new Error(failure.message), { stack: failure.stack });
}
