import { definitionOf, valuesOf, type Fact, type FactType } from '@ajuste/positions';
import { Batch, encodeColumns, encodeRecord, factId, type Columns, type Origin } from '../log/batch';
import { CatalogEntry, type Catalogued } from '../log/catalog';
import { FORMAT_VERSION, MAX_RECORD_BYTES, type LogRecord } from '../ports';

const MAX_FACTS_PER_RECORD = 2000;
/** JSON spends at most six bytes on a character. The rest is room for one more fact and the origin. */
const MAX_CHARACTERS = Math.floor((MAX_RECORD_BYTES - 128 * 1024) / 6);

/** A record that is being filled. Once full it is kept as text, which is a fraction of the size of its facts. */
class DraftRecord {
  readonly entry = new CatalogEntry();
  count = 0;
  #characters = 0;
  readonly #names: readonly string[];
  #values: unknown[][];
  #lines: (number | null)[] = [];
  #replaces: (number | null)[] = [];
  #sealed: string | undefined;

  constructor(
    readonly position: number,
    readonly type: FactType,
    readonly stream: string,
    readonly origin: Origin,
  ) {
    this.#names = [...Object.keys(definitionOf(type).fields), 'status', 'reason'];
    this.#values = this.#names.map(() => []);
  }

  get isFull(): boolean {
    return this.count >= MAX_FACTS_PER_RECORD || this.#characters >= MAX_CHARACTERS;
  }

  add(fact: Fact, hash: number, line: number | undefined, replaces: number | undefined): number {
    const values = valuesOf(fact);
    for (let column = 0; column < this.#names.length; column++) {
      const value = values[this.#names[column] as string] ?? null;
      this.#values[column]?.push(value);
      if (typeof value === 'string') this.#characters += value.length + 1;
      else this.#characters += Array.isArray(value) ? JSON.stringify(value).length : 2;
    }
    this.#lines.push(line ?? null);
    this.#replaces.push(replaces ?? null);
    this.entry.add(fact, hash, replaces);
    return factId(this.position, this.count++);
  }

  encoded(): string {
    return this.#sealed ?? encodeColumns(this.#columns());
  }

  seal(): void {
    this.#sealed = this.encoded();
    [this.#values, this.#lines, this.#replaces] = [[], [], []];
  }

  batch(): Batch {
    const columns = this.#sealed === undefined ? this.#columns() : (JSON.parse(this.#sealed) as Columns);
    const { count, origin, position, type } = this;
    return new Batch({ columns, count, format: FORMAT_VERSION, origin, position, type });
  }

  #columns(): Columns {
    const fields = Object.fromEntries(this.#names.map((name, column) => [name, this.#values[column] ?? []]));
    return { ...fields, line: this.#lines, replaces: this.#replaces };
  }
}

/** New facts on their way into the log. Each stream fills one record at a time, so its facts keep their order. */
export class Draft {
  readonly #records: DraftRecord[] = [];
  readonly #filling = new Map<string, DraftRecord>();
  readonly #batches = new Map<number, Batch>();

  /** `after` is the log's last record. */
  constructor(readonly after: { readonly position: number; readonly digest: string | null }) {}

  get isEmpty(): boolean {
    return this.#records.length === 0;
  }

  /** Gives the id that the fact will have. */
  add(fact: Fact, place: { stream: string; hash: number; origin: Origin; line?: number; replaces?: number }): number {
    const { stream, hash, origin, line, replaces } = place;
    let record = this.#filling.get(stream);
    if (record?.origin !== origin || record.isFull) {
      record?.seal();
      record = new DraftRecord(this.after.position + this.#records.length + 1, fact.type, stream, origin);
      this.#records.push(record);
      this.#filling.set(stream, record);
    }
    return record.add(fact, hash, line, replaces);
  }

  /** One of its own records; nothing for a position that is already in the log. */
  batch(position: number): Batch | undefined {
    const record = this.#records[position - this.after.position - 1];
    if (!record) return undefined;
    let batch = this.#batches.get(position);
    if (batch?.body.count !== record.count) this.#batches.set(position, (batch = record.batch()));
    return batch;
  }

  /** Its records so far, chained to the log, with their rows of the catalog. */
  finish(): { records: LogRecord[]; catalog: Catalogued[] } {
    let previous = this.after.digest;
    const records = this.#records.map((draft) => {
      const { count, origin, position, type } = draft;
      const record = encodeRecord(draft.encoded(), { count, format: FORMAT_VERSION, origin, position, previous, type });
      previous = record.digest;
      return record;
    });
    return { records, catalog: this.#records.map(({ entry, position, stream }) => entry.finish(position, stream)) };
  }
}
