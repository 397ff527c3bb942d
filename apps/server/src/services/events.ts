import { once } from 'node:events';
import type { Writable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { addDays, type Day } from '@ajuste/calendar';
import { LIMITS } from '../api/limits';
import type { Caller } from '../api/types';
import { HOUSE, type Reader } from './reader';

const POLL_MS = 500;
const HEARTBEAT_MS = 15_000;

export interface Subscription {
  readonly caller: Caller;
  /** The last session whose events the subscriber has. */
  readonly after: Day | undefined;
  readonly out: Writable;
  /** Ends the subscription, which then rejects. */
  readonly signal: AbortSignal;
  /** Rejects once the caller's token is no longer good. */
  recheck(): Promise<unknown>;
}

/** Server-sent events. They come from watching the book, so a close made by the command line is told too. */
export class Events {
  #head: { readonly at: number; readonly records: Promise<number> } | undefined;

  constructor(private readonly reader: Reader) {}

  async lastClose(caller: Caller): Promise<Day | undefined> {
    return (await this.reader.page(caller, 'sessions', { last: 1 })).items[0]?.date;
  }

  async follow(subscription: Subscription): Promise<never> {
    const { caller, out, signal } = subscription;
    let { after } = subscription;
    let records: number | undefined;
    for (let beat = Date.now(); ; await sleep(POLL_MS, undefined, { signal })) {
      const now = await this.#records();
      await subscription.recheck();
      if (now !== records) {
        if (records !== undefined && caller.member === null) await send(subscription, 'log_grew', { records: now });
        after = await this.#tellCloses(subscription, after);
        records = now;
      }
      if (Date.now() - beat < HEARTBEAT_MS) continue;
      beat = Date.now();
      out.write(': alive\n\n');
    }
  }

  /** All subscribers share one look at the log. */
  #records(): Promise<number> {
    if (!this.#head || performance.now() - this.#head.at > POLL_MS / 2) {
      const records = this.reader.read(HOUSE, 'head', undefined).then((head) => head.records);
      this.#head = { at: performance.now(), records };
    }
    return this.#head.records;
  }

  /** A session's id comes after its alerts, so a subscriber that resumes from it has missed none. */
  async #tellCloses(subscription: Subscription, after: Day | undefined): Promise<Day | undefined> {
    const { caller } = subscription;
    for (;;) {
      const { items } = await this.reader.page(caller, 'sessions', { from: after && addDays(after, 1) });
      if (items.length === 0) return after;
      for (const session of items) {
        let cursor: string | undefined;
        do {
          const page = await this.reader.page(caller, 'alerts', { date: session.date, limit: LIMITS.maxPage, cursor });
          await subscription.recheck();
          for (const alert of page.items) await send(subscription, 'alert', alert);
          cursor = page.next_cursor ?? undefined;
        } while (cursor !== undefined);
        await send(subscription, 'session_closed', session, (after = session.date));
      }
    }
  }
}

async function send({ out, signal }: Subscription, event: string, data: object, id?: string): Promise<void> {
  signal.throwIfAborted();
  const text = `event: ${event}\n${id === undefined ? '' : `id: ${id}\n`}data: ${JSON.stringify(data)}\n\n`;
  if (!out.write(text)) await once(out, 'drain', { signal });
}
