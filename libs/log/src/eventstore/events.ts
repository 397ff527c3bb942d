import { createHash, randomUUID } from 'node:crypto';
import { FORMAT_VERSION, type LogRecord } from '@ajuste/book';
import { Refusal } from '@ajuste/calendar';
import type { EventData, RecordedEvent } from '@eventstore/db-client';

// The names and events of a book on EventStoreDB. docs/deploying.md describes them.

const LINK_TYPE = 'RecordInBatch';

/** Records too large for one append, kept in a stream of their own. They count once the log's stream links to them. */
export interface Batch {
  readonly stream: string;
  readonly first: number;
  readonly last: number;
  /** That of the last record. */
  readonly digest: string;
}

/** Stands in the log's stream for one record of a batch. */
export interface Link {
  readonly position: number;
  readonly batch: Batch;
}

export function logStream(book: string): string {
  return `ajuste-${book}-log`;
}

export function newBatchStream(book: string): string {
  return `ajuste-${book}-batch-${randomUUID()}`;
}

/** A UUID of version 8 that depends on content alone. */
function eventId(stream: string, position: number, digest: string): string {
  const hex = createHash('sha256').update(`${stream}\n${position}\n${digest}`).digest('hex');
  return `${hex.slice(0, 8)}-${hex.slice(8, 12)}-8${hex.slice(13, 16)}-8${hex.slice(17, 20)}-${hex.slice(20, 32)}`;
}

/** `writer` tells apart two appends of the very same records, which the server takes for one. */
export function recordEvent(stream: string, { position, type, body, digest }: LogRecord, writer: string): EventData {
  return {
    id: eventId(stream, position, digest),
    type,
    // The client would parse and rewrite application/json, and the digest covers these very bytes.
    contentType: 'application/octet-stream',
    data: new TextEncoder().encode(body),
    metadata: { format: FORMAT_VERSION, position, digest, writer },
  };
}

export function writerOf(event: RecordedEvent | undefined): unknown {
  return (event?.metadata as { writer?: unknown } | undefined)?.writer;
}

export function linkEvent({ position, batch }: Link): EventData {
  return {
    id: eventId(batch.stream, position, batch.digest),
    type: LINK_TYPE,
    contentType: 'application/json',
    data: { ...batch },
    metadata: { format: FORMAT_VERSION, position },
  };
}

export function missingRecord(stream: string, position: number): Refusal {
  return new Refusal(
    `Record ${position} is not in its place in the stream ${stream}. ` +
      'The stream was truncated, deleted or written by another program: restore the log from a backup.',
    'damaged',
  );
}

function holds(data: unknown, position: number): data is Batch {
  const { stream, first = NaN, last = NaN, digest } = (data ?? {}) as Partial<Batch>;
  return typeof stream === 'string' && typeof digest === 'string' && first <= position && position <= last;
}

/** What an event says of the record at `position`. */
export function decodeEvent(stream: string, position: number, event: RecordedEvent): LogRecord | Link {
  const metadata = (event.metadata ?? {}) as { format?: number; position?: number; digest?: string };
  const { format = 0, digest } = metadata;
  if (format > FORMAT_VERSION) {
    const cause = `has format ${format}, and this release of Ajuste knows up to ${FORMAT_VERSION}`;
    throw new Refusal(`The stream ${stream} ${cause}. Upgrade Ajuste.`, 'incompatible');
  }
  if (metadata.position === position) {
    const { type, data } = event;
    if (type === LINK_TYPE && holds(data, position)) return { position, batch: data };
    if (data instanceof Uint8Array && typeof digest === 'string') {
      return { position, type, body: Buffer.from(data.buffer, data.byteOffset, data.length).toString(), digest };
    }
  }
  throw missingRecord(stream, position);
}
