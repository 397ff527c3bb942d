import type { Day } from '@ajuste/calendar';
import { hasSameKey, streamOf, type Fact, type FactType, type Logged } from '@ajuste/positions';
import type { CatalogRow, LogReader, LogRecord, ProjectionReader } from '../ports';
import type { FactRecord } from '../reports';
import { Batch, positionOf, type Stored } from './batch';
import { keyHash } from './catalog';
import { KeyIndex } from './key-index';

export type Catalog = Pick<ProjectionReader, 'catalog' | 'keyHashes'>;

/** Enough for the busiest day, so that a file in another order than the log's does not read a record twice. */
const MAX_CACHED_FACTS = 1_500_000;

export async function recordAt(log: LogReader, position: number): Promise<LogRecord | undefined> {
  for await (const record of log.read(position, position)) return record;
  return undefined;
}

/** The log's facts as they stood at one position, found through the catalog. It lasts for one use case. */
export class Journal {
  readonly #batches = new Map<number, Batch>();
  readonly #indexes = new Map<string, KeyIndex>();
  #cachedFacts = 0;

  constructor(
    readonly log: LogReader,
    private readonly catalog: Catalog,
    readonly upTo: number,
  ) {}

  /** The same log as it stood earlier. */
  asOf(position: number): Journal {
    return new Journal(this.log, this.catalog, position);
  }

  async rows(prefix: string, after = 0): Promise<CatalogRow[]> {
    return (await this.catalog.catalog(prefix, after)).filter(({ position }) => position <= this.upTo);
  }

  /** Reads a record without keeping it. */
  async read(position: number): Promise<Batch> {
    return this.#batches.get(position) ?? Batch.of(await recordAt(this.log, position), position);
  }

  /** Reads a record that may be wanted again. */
  async batch(position: number): Promise<Batch> {
    const cached = this.#batches.get(position);
    if (cached) return cached;
    const batch = await this.read(position);
    if ((this.#cachedFacts += batch.body.count) > MAX_CACHED_FACTS) {
      this.#batches.clear();
      this.#cachedFacts = batch.body.count;
    }
    this.#batches.set(position, batch);
    return batch;
  }

  forget(position: number): void {
    this.#cachedFacts -= this.#batches.get(position)?.body.count ?? 0;
    this.#batches.delete(position);
  }

  async fact(id: number): Promise<Stored> {
    return (await this.batch(positionOf(id))).fact(id);
  }

  /** In the order of the log, reading each record once. */
  async facts(ids: Iterable<number>): Promise<Stored[]> {
    const facts: Stored[] = [];
    let batch: Batch | undefined;
    for (const id of Float64Array.from(new Set(ids)).sort()) {
      if (batch?.body.position !== positionOf(id)) batch = await this.read(positionOf(id));
      facts.push(batch.fact(id));
    }
    return facts;
  }

  /** The latest version of each key in the streams under a prefix, withdrawals included, a record at a time. */
  async *latest(prefix: string, wanted: (row: CatalogRow) => boolean = () => true): AsyncGenerator<Stored[]> {
    const rows = await this.rows(prefix);
    const replaced = replacedIn(rows);
    for (const row of rows.filter(wanted)) {
      const facts = (await this.read(row.position)).facts();
      yield replaced.size === 0 ? facts : facts.filter(({ fact_id }) => !replaced.has(fact_id));
    }
  }

  /** The facts in force in one stream of a type, or in all its streams. */
  async inForce<Type extends FactType>(type: Type, bucket = ''): Promise<Logged<Type>[]> {
    const facts: Stored[] = [];
    for await (const chunk of this.latest(`${type}/${bucket}`)) facts.push(...chunk.filter(isStanding));
    return facts as unknown as Logged<Type>[];
  }

  /** The latest version of a fact's key, which may be a withdrawal. */
  async #find(key: Fact): Promise<Stored | undefined> {
    const stream = streamOf(key);
    let index = this.#indexes.get(stream);
    if (!index) this.#indexes.set(stream, (index = await this.extend(new KeyIndex(), stream)));
    for (const id of index.candidates(keyHash(key))) {
      const fact = await this.fact(id);
      if (hasSameKey(fact, key)) return fact;
    }
    return undefined;
  }

  /** The latest version of the trade that an allocation names. */
  tradeOf({ date, ticker, trade_id, side }: Logged<'TradeAllocated'>): Promise<Stored | undefined> {
    return this.#find({ type: 'TradeExecuted', date, ticker, trade_id, side } as Fact);
  }

  /** Brings a stream's index up to this journal's position. */
  async extend(index: KeyIndex, stream: string): Promise<KeyIndex> {
    const records = await this.catalog.keyHashes(stream, index.position);
    index.reserve(records.reduce((keys, { hashes }) => keys + hashes.length, 0));
    for (const { position, hashes } of records) {
      if (position <= this.upTo) index.addRecord(position, hashes);
    }
    return index;
  }

  async describe(id: number): Promise<FactRecord> {
    const batch = await this.batch(positionOf(id));
    return factRecord(batch.fact(id), batch);
  }
}

export function replacedIn(rows: readonly CatalogRow[]): Set<number> {
  return new Set(rows.flatMap(({ replaces }) => replaces));
}

export function isStanding<Version extends Fact>(fact: Version): fact is Version & { status?: undefined } {
  return fact.status === undefined;
}

/** Whether a record has facts that count from the day. */
export const spans =
  (day: Day) =>
  ({ from, to }: CatalogRow): boolean =>
    from !== null && to !== null && from <= day && day <= to;

export function factRecord(stored: Stored, batch: Batch): FactRecord {
  const { type, fact_id, line, replaces, reason, ...fact } = stored;
  const { origin } = batch.body;
  return {
    fact_id,
    type,
    fact,
    replaces: replaces ?? null,
    by: origin.by,
    at: origin.at,
    file: origin.file ?? null,
    line: line ?? null,
    reason: reason ?? origin.reason ?? null,
  };
}
