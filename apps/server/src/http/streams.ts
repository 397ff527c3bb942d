import type { Readable } from 'node:stream';
import type { FastifyReply } from 'fastify';
import { LIMITS } from '../api/limits';
import { DOWNLOAD_MEDIA, type DownloadFormat } from '../api/queries';
import type { Caller } from '../api/types';
import { HttpError } from '../http-error';

/** A client that takes nothing for this long is dropped. */
const STALL_MS = 300_000;

interface Exchange {
  readonly caller: Caller;
  readonly reply: FastifyReply;
}

/** The answers that last: downloads and events. */
export class Streams {
  readonly #open = new Map<string, number>();
  readonly #endless = new Set<AbortController>();
  #stopped = false;

  /** For an answer with no end of its own: aborts when its client goes or the server stops. */
  untilEnd(reply: FastifyReply): AbortSignal {
    if (this.#stopped || reply.raw.destroyed) return AbortSignal.abort();
    const end = new AbortController();
    this.#endless.add(end);
    reply.raw.once('close', () => {
      this.#endless.delete(end);
      end.abort();
    });
    return end.signal;
  }

  stop(): void {
    this.#stopped = true;
    for (const end of this.#endless) end.abort();
  }

  /** Counts the answer against its caller until it ends. */
  admit({ caller: { name }, reply }: Exchange): void {
    if ((this.#open.get(name) ?? 0) >= LIMITS.streamsPerCaller) {
      throw new HttpError(
        `${LIMITS.streamsPerCaller} downloads and event streams are open already`,
        'too_many_requests',
      );
    }
    // A client that has gone already would never be counted out.
    if (reply.raw.destroyed) return;
    this.#add(name, 1);
    reply.raw.once('close', () => this.#add(name, -1));
  }

  async download(
    exchange: Exchange,
    name: string,
    format: DownloadFormat,
    start: () => Promise<Readable>,
  ): Promise<Readable> {
    this.admit(exchange);
    const content = await start();
    const { reply } = exchange;
    reply.raw.setTimeout(STALL_MS);
    reply.type(DOWNLOAD_MEDIA[format]);
    reply.header('content-disposition', `attachment; filename="${name}.${format === 'xlsx' ? format : 'csv'}"`);
    if (reply.raw.destroyed) content.destroy();
    else reply.raw.once('close', () => content.destroy());
    return content;
  }

  #add(name: string, change: number): void {
    const count = (this.#open.get(name) ?? 0) + change;
    if (count > 0) this.#open.set(name, count);
    else this.#open.delete(name);
  }
}
