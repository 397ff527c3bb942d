import type { LogRecord } from '@ajuste/book';

const MAX_LENGTH = 32 * 1024 * 1024;

export type Head = Pick<LogRecord, 'position' | 'digest'>;

/** Each use of a book asks again for the same notices, rates and prices. A record never changes, so they are kept. */
export class RecentRecords {
  /** The one used longest ago comes first. */
  readonly #records = new Map<number, LogRecord>();
  #length = 0;
  #head: Head | undefined;

  get(position: number): LogRecord | undefined {
    const record = this.#records.get(position);
    if (record) this.add(record);
    return record;
  }

  add(record: LogRecord): void {
    this.#drop(record.position);
    this.#records.set(record.position, record);
    this.#length += record.body.length;
    for (const position of this.#records.keys()) {
      if (this.#length <= MAX_LENGTH) break;
      this.#drop(position);
    }
  }

  /** Forgets all unless the log has stood still or grown: its server may have been put back to a backup. */
  sawHead(head: Head | undefined): void {
    const before = this.#head;
    this.#head = head;
    if (head && before && (head.position > before.position || head.digest === before.digest)) return;
    this.#records.clear();
    this.#length = 0;
  }

  #drop(position: number): void {
    this.#length -= this.#records.get(position)?.body.length ?? 0;
    this.#records.delete(position);
  }
}
