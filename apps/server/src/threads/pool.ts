import { Refusal } from '@ajuste/calendar';
import type { BookSettings } from '../settings';
import type { Notice, Order } from './protocol';
import { Thread } from './thread';

const MAX_WAITING = 1000;

export interface Done {
  readonly value: unknown;
  readonly thread: Thread;
}

interface Waiting {
  readonly order: Order;
  resolve(done: Done): void;
  reject(error: unknown): void;
}

/** Up to `size` threads, started as they are needed. An order waits here, never behind a long one in a thread. */
export class Pool {
  #threads: Thread[] = [];
  readonly #waiting: Waiting[] = [];
  #stopped = false;

  constructor(
    private readonly size: number,
    private readonly book: BookSettings,
    private readonly onNotice: (notice: Notice) => void,
  ) {}

  run(order: Order): Promise<Done> {
    return new Promise((resolve, reject) => {
      if (this.#stopped) throw stopping();
      if (this.#waiting.length >= MAX_WAITING) throw new Refusal('The server has too much work waiting', 'busy');
      this.#waiting.push({ order, resolve, reject });
      this.#dispatch();
    });
  }

  /** Work still under way is cut short: by now nobody waits for it. */
  async stop(): Promise<void> {
    this.#stopped = true;
    for (const waiting of this.#waiting.splice(0)) waiting.reject(stopping());
    await Promise.all(this.#threads.map((thread) => (thread.idle ? thread.finish() : thread.cutShort())));
  }

  #dispatch(): void {
    this.#threads = this.#threads.filter((thread) => !thread.dead);
    for (let next = this.#waiting[0]; next; next = this.#waiting[0]) {
      const thread = this.#threads.find(({ idle }) => idle) ?? this.#grow();
      if (!thread) return;
      this.#waiting.shift();
      const { order, resolve, reject } = next;
      thread.send(order).then((value) => resolve({ value, thread }), reject);
    }
  }

  #grow(): Thread | undefined {
    if (this.#threads.length >= this.size) return undefined;
    const thread = new Thread(this.book, { onNotice: this.onNotice, onIdle: () => this.#dispatch() });
    this.#threads.push(thread);
    return thread;
  }
}

const stopping = (): Refusal => new Refusal('The server is stopping', 'unavailable');
