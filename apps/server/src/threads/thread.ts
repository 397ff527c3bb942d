import { Worker } from 'node:worker_threads';
import type { BookSettings } from '../settings';
import { errorOf, type Notice, type Order, type Reply } from './protocol';

/** The build puts the worker's entry beside the chunk that this file becomes. */
const ENTRY = new URL('./server-worker.js', import.meta.url);

export interface ThreadEvents {
  onNotice(notice: Notice): void;
  /** It has answered all that it was asked, or has died. */
  onIdle?(): void;
}

/** One worker thread, which has the book open. */
export class Thread {
  readonly #worker: Worker;
  readonly #pending = new Map<number, { resolve(value: unknown): void; reject(error: Error): void }>();
  #lastId = 0;
  #death: Error | undefined;

  constructor(book: BookSettings, events: ThreadEvents) {
    this.#worker = new Worker(ENTRY, { workerData: book });
    this.#worker.on('message', (reply: Reply) => {
      if (!('id' in reply)) return events.onNotice(reply);
      const waiter = this.#pending.get(reply.id);
      this.#pending.delete(reply.id);
      if ('failure' in reply) waiter?.reject(errorOf(reply.failure));
      else waiter?.resolve(reply.value);
      if (this.idle) events.onIdle?.();
    });
    this.#worker.on('error', (error) => (this.#death = error));
    this.#worker.on('exit', (code) => {
      this.#death ??= new Error(`A worker thread ended with code ${code}`);
      for (const waiter of this.#pending.values()) waiter.reject(this.#death);
      this.#pending.clear();
      events.onIdle?.();
    });
  }

  get idle(): boolean {
    return this.#pending.size === 0;
  }

  get dead(): boolean {
    return this.#death !== undefined;
  }

  send(order: Order): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (this.#death) return reject(this.#death);
      const id = ++this.#lastId;
      this.#worker.postMessage({ id, order });
      this.#pending.set(id, { resolve, reject });
    });
  }

  /** Closes the book, then ends the thread. */
  async finish(): Promise<void> {
    await this.send({ do: 'dispose' }).catch(() => undefined);
    await this.cutShort();
  }

  async cutShort(): Promise<void> {
    await this.#worker.terminate();
  }
}
