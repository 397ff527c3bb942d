import { FORMAT_VERSION, type LogReader } from '../ports';
import type { LogTotals } from '../reports';
import { chain } from './replay';

export const EXPORT_MARK = 'ajuste-log';

/**
 * The log as JSON Lines: a heading with the number of records and the last digest, then for each record a line of
 * its own and one for each of its facts. It ends where the log did when it began, whoever writes meanwhile.
 */
export async function* exportLog(log: LogReader): AsyncGenerator<string, LogTotals> {
  const head = await log.head();
  const totals = { records: head?.position ?? 0, facts: 0, sessions: 0, digest: head?.digest ?? null };
  yield `${JSON.stringify({ export: EXPORT_MARK, format: FORMAT_VERSION, records: totals.records, digest: totals.digest })}\n`;

  for await (const batch of chain(log, undefined, totals.records)) {
    const { position, type, count, format, origin, previous } = batch.body;
    const heading = { record: position, of: type, count, format, origin, previous, digest: batch.digest };
    yield `${[heading, ...batch.facts()].map((line) => JSON.stringify(line)).join('\n')}\n`;
    totals.facts += count;
    if (type === 'SessionClosed') totals.sessions++;
  }
  return totals;
}
