import { Refusal, type Day } from '@ajuste/calendar';
import { Findings, type Rules } from '@ajuste/positions';
import type { Keeper } from '../keeper';
import { firstAccountDay } from '../log/account-facts';
import { Batch, columnsOf, encodeColumns, encodeRecord, type Origin } from '../log/batch';
import { catalogue } from '../log/catalog';
import { Journal } from '../log/journal';
import { withRecords } from '../log/overlay';
import { References } from '../log/references';
import { FORMAT_VERSION, type Checkpoint, type LogRecord, type ProjectionWriter, type SessionSummary } from '../ports';
import type { CloseOptions, ClosedSession, Obstacles } from '../reports';
import type { View } from '../view';
import { obstaclesOf } from './obstacles';
import { settleSession, type Closing } from './session';

/** The session that the next close is for. The first is that of the book's first trade or opening position. */
export async function nextSession({ journal, last }: View, references: References): Promise<Day | undefined> {
  return last ? references.notices.calendar.nextSession(last.date) : firstAccountDay(journal);
}

/** The expiries, if there are any, then the close itself. */
export function recordsOf({ expiries, closed }: Closing, origin: Origin): LogRecord[] {
  const records: LogRecord[] = [];
  for (const facts of [expiries, [closed]]) {
    const type = facts[0]?.type;
    if (!type) continue;
    const previous = records.at(-1)?.digest ?? closed.facts_digest;
    const position = closed.covers + records.length + 1;
    const body = { count: facts.length, format: FORMAT_VERSION, origin, position, previous, type };
    records.push(encodeRecord(encodeColumns(columnsOf(facts)), body));
  }
  return records;
}

async function project(
  tx: ProjectionWriter,
  closing: Closing,
  records: readonly LogRecord[],
  book: string,
): Promise<SessionSummary> {
  let checkpoint: Checkpoint = { book, position: 0, digest: '' };
  for (const record of records) {
    const { row, hashes } = catalogue(Batch.of(record, record.position));
    await tx.addCatalogRow(row, hashes);
    checkpoint = { book, position: record.position, digest: record.digest };
  }
  const summary = { ...closing.summary, position: checkpoint.position, digest: checkpoint.digest };
  await tx.addSession(summary);
  await tx.setCheckpoint(checkpoint);
  return summary;
}

export interface Closed {
  readonly summaries: SessionSummary[];
  readonly closed: ClosedSession[];
  stopped?: Obstacles;
}

/**
 * Closes each open session up to `until`, under the writer's lock. A dry run takes the same path in one
 * transaction, with its records in memory, and rolls back.
 */
export async function closeSessions(
  keeper: Keeper,
  view: View,
  until: Day,
  { by, dryRun, onProgress, rules, now }: CloseOptions & { rules: Rules; now: () => Date },
): Promise<Closed> {
  const result: Closed = { summaries: [], closed: [] };
  const references = await References.load(view.journal);
  const { calendar } = references.notices;
  const days: Day[] = [];
  for (
    let day = await nextSession(view, references);
    day !== undefined && day <= until;
    day = calendar.nextSession(day)
  )
    days.push(day);
  if (!view.checkpoint || days.length === 0) return result;

  const unwritten: LogRecord[] = [];
  const log = withRecords(keeper.stores.log, unwritten);
  let { last } = view;
  let position = view.checkpoint.position;
  let tx: ProjectionWriter | undefined;
  try {
    for (const date of days) {
      tx ??= await keeper.stores.projections.begin();
      const journal = new Journal(log, tx, position);
      const closing = await settleSession({ date, last, journal, projections: tx, references, rules, sink: tx });
      if (closing instanceof Findings) return { ...result, stopped: await obstaclesOf(date, closing, journal) };

      const records = recordsOf(closing, { at: now().toISOString(), by });
      last = await project(tx, closing, records, view.checkpoint.book);
      if (dryRun) {
        unwritten.push(...records);
      } else {
        const behind = await keeper.publish(tx, position, records);
        if (behind && date !== days.at(-1))
          throw new Refusal(`Closed up to ${date}, and no further. ${behind.message}`, behind.code);
        await tx.rollback();
        tx = undefined;
      }
      position = last.position;
      const corrected = last.runs.slice(0, -1).map(({ effective_date }) => effective_date);
      result.summaries.push(last);
      result.closed.push({ date, entries: closing.closed.entry_count, corrected, digest: last.digest });
      onProgress?.({ unit: 'sessions', done: result.closed.length, total: days.length });
    }
    return result;
  } finally {
    await tx?.rollback();
  }
}
