import { Findings, isFactType, rulesOf, type Rules } from '@ajuste/positions';
import { recordsOf } from '../close/close';
import { settleSession } from '../close/session';
import { Batch, factId, LogDamage, type SessionClosed } from '../log/batch';
import { catalogue } from '../log/catalog';
import { Journal } from '../log/journal';
import { References } from '../log/references';
import type { Checkpoint, LogReader, ProjectionWriter, SessionSummary } from '../ports';
import type { LogTotals, Progress } from '../reports';

export interface ReplayOptions {
  readonly rules: readonly Rules[];
  readonly onProgress?: (progress: Progress) => void;
}

export type Replayed = LogTotals & { readonly entries: number };

/** The log's records after a checkpoint, each checked against its digest and the one before it. */
export async function* chain(
  log: LogReader,
  after: Omit<Checkpoint, 'book'> | undefined,
  to: number,
): AsyncGenerator<Batch> {
  let [position, previous] = [after?.position ?? 0, after?.digest ?? null];
  for await (const record of log.read(position + 1, to)) {
    const batch = Batch.of(record, ++position);
    if (batch.body.previous !== previous) throw new LogDamage(position, `does not follow from record ${position - 1}`);
    previous = batch.digest;
    yield batch;
  }
  if (position < to) throw new LogDamage(position + 1, 'is missing');
}

const DIGESTS = { entries_digest: 'entries', positions_digest: 'positions' } as const;

/** Builds projections from the log: a row of the catalog for each record, and each close worked out again. */
class Replay {
  #references: References | undefined;

  constructor(
    private readonly log: LogReader,
    private readonly tx: ProjectionWriter,
    private readonly rules: readonly Rules[],
    private last: SessionSummary | undefined,
  ) {}

  /** Gives the number of entries that the record booked. */
  async apply(batch: Batch): Promise<number> {
    const { type, position } = batch.body;
    if (isFactType(type)) this.#references = undefined;
    else if (type !== 'SessionClosed' && type !== 'ContractExpired')
      throw new LogDamage(position, 'is of an unknown type');
    const entries = type === 'SessionClosed' ? await this.#close(batch) : 0;
    const { row, hashes } = catalogue(batch);
    await this.tx.addCatalogRow(row, hashes);
    return entries;
  }

  async #close(batch: Batch): Promise<number> {
    const { tx, last } = this;
    const { position, origin } = batch.body;
    const recorded = batch.fact<SessionClosed>(factId(position, 0));
    const { date } = recorded;
    const differs = (finding: string): LogDamage => new LogDamage(position, `closes ${date}, but ${finding}`, date);
    const rules = rulesOf(this.rules, recorded.rules);

    const journal = new Journal(this.log, tx, recorded.covers);
    const references = (this.#references ??= await References.load(journal));
    if (last && references.notices.calendar.nextSession(last.date) !== date)
      throw differs(`that is not the session after ${last.date}`);
    const closing = await settleSession({ date, last, journal, projections: tx, references, rules, sink: tx });
    if (closing instanceof Findings) throw differs('the facts before it do not allow that close');

    for (const [field, name] of Object.entries(DIGESTS) as [keyof typeof DIGESTS, string][]) {
      if (closing.closed[field] !== recorded[field]) throw differs(`its facts give other ${name} than it booked`);
    }
    if (recordsOf(closing, origin).at(-1)?.digest !== batch.digest)
      throw differs('a replay records that close differently');
    await tx.addSession((this.last = { ...closing.summary, position, digest: batch.digest }));
    return recorded.entry_count;
  }
}

/** Brings projections from their checkpoint up to record `to`. The caller commits. Counts only what it went through. */
export async function replay(
  log: LogReader,
  tx: ProjectionWriter,
  to: number,
  { rules, onProgress }: ReplayOptions,
): Promise<Replayed> {
  let checkpoint = await tx.checkpoint();
  const replaying = new Replay(log, tx, rules, (await tx.sessions({ last: 1 }))[0]);
  const totals = { facts: 0, sessions: 0, entries: 0 };

  for await (const batch of chain(log, checkpoint, to)) {
    const { position, type, count } = batch.body;
    totals.entries += await replaying.apply(batch);
    totals.facts += count;
    if (type === 'SessionClosed') totals.sessions++;
    checkpoint = { book: checkpoint?.book ?? batch.digest, position, digest: batch.digest };
    onProgress?.({ unit: 'records', done: position, total: to });
  }
  if (checkpoint) await tx.setCheckpoint(checkpoint);
  return { records: checkpoint?.position ?? 0, ...totals, digest: checkpoint?.digest ?? null };
}
