import { isDeepStrictEqual } from 'node:util';
import type { Day } from '@ajuste/calendar';
import type { Entry } from '@ajuste/positions';
import type { Chunks } from '../close/streams';
import { accountLine } from '../pages';
import type { AccountDay, ProjectionReader, Run, SessionSummary } from '../ports';

/** Where stored projections first depart from replayed ones. */
export interface Departure {
  readonly session: Day | null;
  readonly record: number | null;
  readonly cause: string;
}

/** The first pair of rows that differ. One of them is absent where a stream ends early. */
async function firstUnlike<Row>(
  right: Chunks<Row>,
  stored: AsyncIterable<readonly Row[]>,
  alike: (a: Row, b: Row) => boolean,
): Promise<[right?: Row, stored?: Row] | undefined> {
  const chunks = stored[Symbol.asyncIterator]();
  let [chunk, index]: [readonly Row[], number] = [[], 0];
  const refill = async (): Promise<void> => {
    const next = await chunks.next();
    [chunk, index] = [next.done ? [] : next.value, 0];
  };
  try {
    for await (const rows of right) {
      for (const row of rows) {
        if (index >= chunk.length) await refill();
        const other = chunk[index++];
        if (other === undefined || !alike(row, other)) return [row, other];
      }
    }
    if (index >= chunk.length) await refill();
    return index < chunk.length ? [undefined, chunk[index]] : undefined;
  } finally {
    await chunks.return?.();
  }
}

function unlikeField(a: Entry, b: Entry): keyof Entry | undefined {
  for (const name in a) if (a[name as keyof Entry] !== b[name as keyof Entry]) return name as keyof Entry;
  return undefined;
}

async function compareRun(run: Run, right: ProjectionReader, stored: ProjectionReader): Promise<string | undefined> {
  if (right.pages && stored.pages && !(await firstUnlike(right.pages(run), stored.pages(run), isDeepStrictEqual)))
    return undefined;
  const entries = await firstUnlike(right.entries(run, {}), stored.entries(run, {}), (a, b) => !unlikeField(a, b));
  if (entries) {
    const [should, is] = entries;
    if (!should) return `they have an entry too many, ${is?.entry_id}`;
    const field = is?.entry_id === should.entry_id ? unlikeField(should, is) : undefined;
    return field
      ? `entry ${should.entry_id} has ${field} ${is?.[field]}, and should have ${should[field]}`
      : `entry ${should.entry_id} is missing`;
  }
  const same = (a: AccountDay, b: AccountDay): boolean => a.member === b.member && accountLine(a) === accountLine(b);
  const accounts = await firstUnlike(right.accounts(run, {}), stored.accounts(run, {}), same);
  const account = accounts?.[0] ?? accounts?.[1];
  return (
    account &&
    `the positions or cash of member ${account.member}, account ${account.account} on ${run.effective_date} differ`
  );
}

async function compareCatalogs(
  right: ProjectionReader,
  stored: ProjectionReader,
  upTo: number,
): Promise<Departure | undefined> {
  const covered = <Row extends { position: number }>(rows: Row[]): Row[] =>
    rows.filter(({ position }) => position <= upTo);
  const unlike = <Row extends { position: number }>(a: Row[], b: Row[]): Row | undefined =>
    a.find((row, index) => !isDeepStrictEqual({ ...row }, { ...b[index] })) ?? b[a.length];

  const rows = covered(await right.catalog(''));
  let wrong: { position: number } | undefined = unlike(rows, covered(await stored.catalog('')));
  for (const stream of new Set(rows.map((row) => row.stream))) {
    wrong ??= unlike(covered(await right.keyHashes(stream)), covered(await stored.keyHashes(stream)));
  }
  return (
    wrong && { session: null, record: wrong.position, cause: `their catalog is wrong about record ${wrong.position}` }
  );
}

/** Holds stored projections, as far as record `upTo`, against those of a replay. `at` is told of each session begun. */
export async function compareProjections(
  right: ProjectionReader,
  stored: ProjectionReader,
  upTo: number,
  at: (session: Day) => void,
): Promise<Departure | undefined> {
  const closes = async (reader: ProjectionReader): Promise<SessionSummary[]> =>
    (await reader.sessions()).filter(({ position }) => position <= upTo);
  const [should, are] = [await closes(right), await closes(stored)];
  for (const [index, summary] of should.entries()) {
    const { date, position } = summary;
    at(date);
    let cause = isDeepStrictEqual(summary, are[index]) ? undefined : 'their summary of the close differs';
    for (const { effective_date } of summary.runs) cause ??= await compareRun({ date, effective_date }, right, stored);
    if (cause) return { session: date, record: position, cause };
  }
  const extra = are[should.length];
  return extra
    ? { session: extra.date, record: null, cause: 'they have a close that the log has not' }
    : compareCatalogs(right, stored, upTo);
}
