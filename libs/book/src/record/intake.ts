import type { Problem } from '@ajuste/calendar';
import { describeFact, hasSameKey, streamOf, type Fact, type Notices } from '@ajuste/positions';
import { positionOf, type Batch, type Origin, type Stored } from '../log/batch';
import { keyHash } from '../log/catalog';
import { Journal, type Catalog } from '../log/journal';
import { KeyIndex } from '../log/key-index';
import { withRecords, withRows } from '../log/overlay';
import { Draft } from './draft';
import type { Difference, Verdict } from './judge';

/** A fact, with what it takes to find its key. */
export interface Keyed {
  readonly fact: Fact;
  readonly stream: string;
  readonly hash: number;
  readonly index: KeyIndex;
}

/** The key indexes of the streams last written, which a long-running process keeps from one write to the next. */
export type KeyIndexes = Map<string, KeyIndex>;

const shown = (value: unknown): string =>
  value === undefined ? 'none' : typeof value === 'object' ? JSON.stringify(value) : String(value);

/** Looks facts up by key, in the log and among those already taken, and drafts the new ones. */
export class Intake {
  readonly draft: Draft;
  readonly #current = new Map<string, KeyIndex>();

  constructor(
    readonly journal: Journal,
    private readonly catalog: Catalog,
    digest: string | null,
    private readonly kept: KeyIndexes,
    /** As they stood before this intake. */
    readonly notices: Notices,
  ) {
    this.draft = new Draft({ position: journal.upTo, digest });
  }

  /** Nothing until the stream's index has been loaded. */
  keyed(fact: Fact): Keyed | undefined {
    const stream = streamOf(fact);
    const index = this.#current.get(stream);
    return index && { fact, stream, hash: keyHash(fact), index };
  }

  async load(fact: Fact): Promise<Keyed> {
    const stream = streamOf(fact);
    // The index is about to hold drafted keys, so it is not kept unless they are committed.
    const index = this.kept.get(stream) ?? new KeyIndex();
    this.kept.delete(stream);
    this.#current.set(stream, await this.journal.extend(index, stream));
    return { fact, stream, hash: keyHash(fact), index };
  }

  /** Whether the key is surely new, which takes no wait to tell. */
  isUnknown({ hash, index }: Keyed): boolean {
    return index.candidates(hash).length === 0;
  }

  /** The versions of the key, newest first. */
  async versions({ fact, hash, index }: Keyed): Promise<Stored[]> {
    const found = await Promise.all(index.candidates(hash).map(async (id) => (await this.#batch(id)).fact(id)));
    return found.filter((version) => hasSameKey(version, fact));
  }

  add(
    { fact, stream, hash, index }: Keyed,
    origin: Origin,
    line: number | undefined,
    replaces: number | undefined,
  ): void {
    index.add(hash, this.draft.add(fact, { stream, hash, origin, line, replaces }));
  }

  isDrafted({ fact_id }: Stored): boolean {
    return positionOf(fact_id) > this.journal.upTo;
  }

  /** The log as it would be with the draft. */
  drafted({ records, catalog } = this.draft.finish()): Journal {
    const upTo = this.journal.upTo + records.length;
    return new Journal(withRecords(this.journal.log, records), withRows(this.catalog, catalog), upTo);
  }

  /** Tells it that the log now holds the draft, up to `position`. */
  committed(position: number): void {
    const KEPT_STREAMS = 8;
    for (const [stream, index] of this.#current) this.kept.set(stream, Object.assign(index, { position }));
    for (const stream of [...this.kept.keys()].slice(0, -KEPT_STREAMS)) this.kept.delete(stream);
  }

  /** `trades.csv, line 7` */
  async placeOf(version: Stored): Promise<string> {
    const { file, by } = (await this.#batch(version.fact_id)).body.origin;
    return [file ?? by, version.line === undefined ? undefined : `line ${version.line}`].filter(Boolean).join(', ');
  }

  /** What to tell the sender of a verdict, if anything. */
  async remark(
    fact: Fact,
    verdict: Verdict,
    current: Stored | undefined,
  ): Promise<Omit<Problem, 'file' | 'line'> | undefined> {
    if (verdict.result === 'invalid') return { field: verdict.field, cause: verdict.cause };
    if (verdict.result === 'new')
      return verdict.warning ? { cause: `${describeFact(fact)} ${verdict.warning}` } : undefined;
    if (!current || (verdict.result === 'repeat' && !verdict.stale)) return undefined;

    const place = await this.placeOf(current);
    if (verdict.result === 'repeat') {
      const since = current.status === undefined ? 'revised' : 'cancelled';
      return {
        cause: `${describeFact(fact)} was ${since} by ${place}, and stays so; only a revision brings this back`,
      };
    }
    const advice = this.isDrafted(current) ? 'keep one of the two' : 'to change it, revise it with a reason';
    return conflictOf(
      fact,
      verdict.differences,
      current.status === undefined ? place : `its withdrawal, ${place}`,
      advice,
    );
  }

  #batch(id: number): Batch | Promise<Batch> {
    return this.draft.batch(positionOf(id)) ?? this.journal.batch(positionOf(id));
  }
}

export function conflictOf(
  fact: Fact,
  differences: readonly Difference[],
  place: string,
  advice: string,
): Omit<Problem, 'file' | 'line'> {
  const values = differences.map(
    ({ field, given, held }) => `${field} is ${shown(given)} here and ${shown(held)} there`,
  );
  const detail = values.length > 0 ? `${values.join('; ')}; ` : '';
  return {
    field: differences[0]?.field,
    cause: `conflict: ${describeFact(fact)} differs from ${place}: ${detail}${advice}`,
  };
}
