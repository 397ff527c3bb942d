import { isDay, Refusal, type Day } from '@ajuste/calendar';
import { refuseAnotherBook } from '../keeper';
import { LogDamage } from '../log/batch';
import { bucketOfStream } from '../log/catalog';
import { recordAt } from '../log/journal';
import type { Checkpoint, LogReader, ProjectionReader, ScratchStores, Stores } from '../ports';
import type { Verification, VerifyOptions } from '../reports';
import { compareProjections } from './compare';
import { replay, type Replayed, type ReplayOptions } from './replay';

type Difference = NonNullable<Verification['difference']>;

/** The result, or the refusal that says a store is damaged. */
async function orDamage<Result>(work: () => Promise<Result>): Promise<Result | Refusal> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof Refusal && error.code === 'damaged') return error;
    throw error;
  }
}

/** The first close at or after a record, as far as a damaged log and the projections can tell. */
async function closeCovering({ log, projections }: Stores, position: number, head: number): Promise<Day | undefined> {
  const closes = await orDamage(() => projections.sessions());
  const known = closes instanceof Refusal ? undefined : closes.find((close) => close.position >= position);
  if (known) return known.date;
  const found = await orDamage(async () => {
    for await (const { type, body } of log.read(position, head)) {
      if (type === 'SessionClosed') return /"date":\["([\d-]{10})"/.exec(body)?.[1];
    }
    return undefined;
  });
  return found instanceof Refusal ? undefined : found;
}

/** Names the session of a damaged record: that of its facts where they have one, else the close that covered it. */
async function locate(stores: Stores, { position, finding, session }: LogDamage, head: number): Promise<Difference> {
  const rows = await orDamage(() => stores.projections.catalog('', position - 1));
  const stream = rows instanceof Refusal ? undefined : rows.find((row) => row.position === position)?.stream;
  const bucket = stream === undefined ? '' : bucketOfStream(stream);
  const covering = session ?? (await closeCovering(stores, position, head));
  const held = stream === undefined ? '' : ` (${stream.replace(/\/$/, '').replace('/', ' of ')})`;
  const closed = session
    ? ''
    : covering
      ? `; the close of ${covering} was the first to cover it`
      : '; no close covers it yet';
  return {
    where: 'log',
    session: (isDay(bucket) ? bucket : covering) ?? null,
    record: position,
    cause: `record ${position}${held} ${finding}${closed}`,
  };
}

async function passesThrough(log: LogReader, head: number, digest: string): Promise<boolean> {
  for await (const record of log.read(1, head)) if (record.digest === digest) return true;
  return false;
}

async function checkProjections(
  stores: Stores,
  replayed: ProjectionReader,
  checkpoint: Checkpoint | Refusal | undefined,
  head: number,
): Promise<Difference | undefined> {
  const wrong = (cause: string, session: Day | null = null, record: number | null = null): Difference => ({
    where: 'projections',
    session,
    record,
    cause,
  });
  if (checkpoint instanceof Refusal) return wrong(checkpoint.message);
  if (!checkpoint)
    return head > 0 ? wrong('the projections are missing; `ajuste rebuild` makes them again') : undefined;

  await refuseAnotherBook(stores.log, checkpoint);
  if ((await recordAt(stores.log, checkpoint.position))?.digest !== checkpoint.digest) {
    const cut = checkpoint.position > head;
    const finding = cut
      ? 'is missing: the log ends before the projections do'
      : 'is not the one that the projections were built from';
    return locate(stores, new LogDamage(cut ? head + 1 : checkpoint.position, finding), head);
  }
  let session: Day | null = null;
  const found = await orDamage(() =>
    compareProjections(replayed, stores.projections, checkpoint.position, (date) => (session = date)),
  );
  if (found instanceof Refusal) return wrong(found.message, session);
  return (
    found &&
    wrong(`the projections are wrong: ${found.cause}; \`ajuste rebuild\` mends them`, found.session, found.record)
  );
}

/** Replays the whole log into scratch stores, and holds it against its own digests and the book's projections. */
export async function verify(
  stores: Stores,
  makeScratch: ScratchStores,
  options: VerifyOptions & ReplayOptions,
): Promise<Verification> {
  const { log, projections } = stores;
  const checkpoint = await orDamage(() => projections.checkpoint());
  const head = await log.head();
  const records = head?.position ?? 0;
  let totals: Replayed = { records, facts: 0, sessions: 0, entries: 0, digest: head?.digest ?? null };

  async function firstDifference(scratch: Stores): Promise<Difference | undefined> {
    const tx = await scratch.projections.begin();
    try {
      const replayed = await orDamage(() => replay(log, tx, records, options));
      if (replayed instanceof LogDamage) return await locate(stores, replayed, records);
      if (replayed instanceof Refusal) return { where: 'log', session: null, record: null, cause: replayed.message };
      totals = replayed;

      const kept = options.digest?.trim().toLowerCase();
      if (kept !== undefined && !(await passesThrough(log, records, kept))) {
        const cause = `no record has the digest ${kept}: the log was rewritten or cut, or the digest is another book's`;
        return { where: 'digest', session: null, record: null, cause };
      }
      return await checkProjections(stores, tx, checkpoint, records);
    } finally {
      await tx.rollback();
    }
  }

  const scratch = await makeScratch();
  try {
    const difference = (await firstDifference(scratch)) ?? null;
    return { ok: difference === null, ...totals, difference };
  } finally {
    await Promise.all([scratch.log.close(), scratch.projections.close()]);
  }
}
