import { randomUUID } from 'node:crypto';
import type { Log, LogRecord } from '@ajuste/book';
import { Refusal } from '@ajuste/calendar';
import type { Connection } from './connection';
import {
  decodeEvent,
  linkEvent,
  logStream,
  missingRecord,
  newBatchStream,
  recordEvent,
  writerOf,
  type Batch,
  type Link,
} from './events';
import { RecentRecords, type Head } from './recent-records';

/** Servers up to 25.0 refuse an append above 1 MiB. */
const MAX_APPEND_BYTES = 1_000_000;
/** More than an event's type and metadata take, and more than a whole link. */
const EVENT_OVERHEAD_BYTES = 500;
const LINKS_PER_APPEND = MAX_APPEND_BYTES / EVENT_OVERHEAD_BYTES;
const EVENTS_PER_READ = 32;

/** Groups the records into appends, and says of each whether more follow. */
async function* appendsOf(
  records: Iterable<LogRecord> | AsyncIterable<LogRecord>,
  after: number,
): AsyncGenerator<{ records: LogRecord[]; more: boolean }> {
  let [group, bytes, position] = [[] as LogRecord[], 0, after];
  for await (const record of records) {
    if (record.position !== ++position) throw new RangeError(`Record ${record.position} cannot take place ${position}`);
    const size = Buffer.byteLength(record.body) + EVENT_OVERHEAD_BYTES;
    if (bytes + size > MAX_APPEND_BYTES) {
      yield { records: group, more: true };
      [group, bytes] = [[], 0];
    }
    group.push(record);
    bytes += size;
  }
  if (group.length) yield { records: group, more: false };
}

function headOf(tip: LogRecord | Link): Head {
  return 'batch' in tip
    ? { position: tip.batch.last, digest: tip.batch.digest }
    : { position: tip.position, digest: tip.digest };
}

/**
 * Event N of the book's stream is record N + 1, or a link to it in a batch. So any record is found in a read or two,
 * and the stream's revision is what two writers contend for.
 *
 * The first link commits its whole batch. If the links do not fit one append, the next writer adds the rest.
 */
export class EventStoreLog implements Log {
  readonly #connection: Connection;
  readonly #book: string;
  readonly #stream: string;
  readonly #recent = new RecentRecords();

  constructor(connection: Connection, book: string) {
    this.#connection = connection;
    this.#book = book;
    this.#stream = logStream(book);
  }

  async head(): Promise<Head | undefined> {
    const tip = await this.#tip();
    const head = tip && headOf(tip);
    this.#recent.sawHead(head);
    return head;
  }

  /** A range always comes from the server, so that `verify` and `export` see what it holds. */
  async *read(from: number, to: number): AsyncIterable<LogRecord> {
    const recent = from === to ? this.#recent.get(from) : undefined;
    if (recent) return yield recent;
    for await (const record of this.#readRange(from, to)) {
      if (from === to) this.#recent.add(record);
      yield record;
    }
  }

  async append(after: number, records: Iterable<LogRecord> | AsyncIterable<LogRecord>): Promise<void> {
    const tip = await this.#tip();
    if ((tip ? headOf(tip).position : 0) !== after) throw this.#overtaken();
    if (tip && 'batch' in tip) {
      for (let linked = tip.position; linked < after; linked += LINKS_PER_APPEND) await this.#link(tip.batch, linked);
    }

    const stream = newBatchStream(this.#book);
    const writer = randomUUID();
    let batch: Batch | undefined;
    try {
      for await (const group of appendsOf(records, after)) {
        if (!batch && !group.more) return await this.#writeInPlace(after, group.records, writer);
        await this.#write(stream, (batch?.last ?? after) - after, group.records, writer);
        for (const { position, digest } of group.records) batch = { stream, first: after + 1, last: position, digest };
      }
    } catch (error) {
      // No link to it was ever sent.
      if (batch) await this.#connection.discard(stream);
      throw error;
    }
    if (batch) await this.#link(batch, after);
  }

  close(): Promise<void> {
    return this.#connection.close();
  }

  async #tip(): Promise<LogRecord | Link | undefined> {
    const event = await this.#connection.last(this.#stream);
    return event && decodeEvent(this.#stream, Number(event.revision) + 1, event);
  }

  async *#readRange(from: number, to: number): AsyncIterable<LogRecord> {
    let next = Math.max(from, 1);
    while (next <= to) {
      const items = await this.#itemsFrom(next, to);
      if (!items.length) return;
      for (const item of items) {
        if ('batch' in item) {
          const last = Math.min(item.batch.last, to);
          yield* this.#readBatch(item.batch, next, last);
          next = last + 1;
        } else {
          yield item;
          next++;
        }
      }
    }
  }

  /** The next few events of the book's stream, or none at the log's end. */
  async #itemsFrom(next: number, to: number): Promise<(LogRecord | Link)[]> {
    const items = await this.#page(this.#stream, 1, next, to);
    if (items.length) return items;
    const tip = await this.#tip();
    if (!tip || headOf(tip).position < next) return [];
    if (tip.position < next) return [tip];
    // A writer came between the two reads.
    const again = await this.#page(this.#stream, 1, next, to);
    if (!again.length) throw missingRecord(this.#stream, next);
    return again;
  }

  async *#readBatch({ stream, first }: Batch, from: number, to: number): AsyncIterable<LogRecord> {
    for (let next = from; next <= to;) {
      const items = await this.#page(stream, first, next, to);
      if (!items.length) throw missingRecord(stream, next);
      for (const item of items) {
        if ('batch' in item) throw missingRecord(stream, next);
        yield item;
        next++;
      }
    }
  }

  /** `first` is the position that the stream's first event stands for. */
  async #page(stream: string, first: number, from: number, to: number): Promise<(LogRecord | Link)[]> {
    const events = await this.#connection.read(stream, from - first, Math.min(to - from + 1, EVENTS_PER_READ));
    return events.map((event, index) => decodeEvent(stream, from + index, event));
  }

  async #write(stream: string, length: number, records: readonly LogRecord[], writer: string): Promise<void> {
    const events = records.map((record) => recordEvent(stream, record, writer));
    if (!(await this.#connection.append(stream, length, events))) throw this.#overtaken();
  }

  async #writeInPlace(after: number, records: readonly LogRecord[], writer: string): Promise<void> {
    await this.#write(this.#stream, after, records, writer);
    const [stored] = await this.#connection.read(this.#stream, after, 1);
    if (writerOf(stored) !== writer) throw this.#overtaken();
  }

  /** Adds as many of the links after `linked` as one append takes. */
  async #link(batch: Batch, linked: number): Promise<void> {
    const length = Math.min(batch.last - linked, LINKS_PER_APPEND);
    const events = Array.from({ length }, (_, index) => linkEvent({ position: linked + index + 1, batch }));
    if (!(await this.#connection.append(this.#stream, linked, events))) throw this.#overtaken();
  }

  #overtaken(): Refusal {
    return new Refusal(`Another writer added to ${this.#stream} first, so nothing was written. Try again.`, 'busy');
  }
}
