import { setTimeout as sleep } from 'node:timers/promises';
import { Refusal } from '@ajuste/calendar';
import { BrokerFailure } from './failure';

const FIRST_PAUSE_MS = 100;
const LONGEST_PAUSE_MS = 5000;
/** A new topic or an election takes a moment, which is not worth a warning. */
const QUIET_MS = 2000;
const WARN_EVERY_MS = 30_000;
/** How long a command that does not follow waits for a broker that went away in the middle of its work. */
const PATIENCE_MS = 30_000;

export interface RunOptions {
  /** Goes on until `signal` aborts, and waits out any outage of the brokers or the stores. */
  readonly follow?: boolean;
  /** Ends the work soon and without an error. */
  readonly signal?: AbortSignal;
  /** Told of an outage and of its end, and of anything else that an operator should know. */
  readonly onWarning?: (message: string) => void;
}

/** How an attempt tells that it is getting somewhere. */
export interface Attempt {
  connected(): void;
  advanced(): void;
}

/** Ends early, and quietly, on an abort. */
export async function pause(ms: number, signal: AbortSignal | undefined): Promise<void> {
  await sleep(ms, undefined, { signal }).catch(() => undefined);
}

/** Repeats work that is safe to repeat until it ends, is aborted, or fails for good. */
export async function persist(
  { follow, signal, onWarning }: RunOptions,
  work: (attempt: Attempt) => Promise<void>,
  onOutage: (cause: string) => Promise<void> | void,
): Promise<void> {
  let everConnected = false;
  let outage: { readonly since: number; pauseMs: number; warnedAt?: number } | undefined;
  const attempt: Attempt = {
    connected: () => (everConnected = true),
    advanced: () => {
      if (outage?.warnedAt !== undefined) onWarning?.('The outage is over.');
      outage = undefined;
    },
  };

  while (!signal?.aborted) {
    try {
      return await work(attempt);
    } catch (error) {
      if (signal?.aborted && error === signal.reason) return;
      if (!(error instanceof Refusal) || (error.code !== 'unavailable' && error.code !== 'busy')) throw error;
      if (signal?.aborted) return;
      const now = performance.now();
      outage ??= { since: now, pauseMs: FIRST_PAUSE_MS };
      const mayPass = everConnected && error instanceof BrokerFailure && error.passing;
      if (!follow && (!mayPass || now - outage.since > PATIENCE_MS)) throw error;
      if (!mayPass || now - outage.since > QUIET_MS) {
        if (now - (outage.warnedAt ?? -Infinity) > WARN_EVERY_MS) {
          outage.warnedAt = now;
          onWarning?.(`${error.message} Trying again.`);
        }
        await onOutage(error.message);
      }
      await pause(outage.pauseMs, signal);
      outage.pauseMs = Math.min(outage.pauseMs * 2, LONGEST_PAUSE_MS);
    }
  }
}
