import { Refusal } from '@ajuste/calendar';
import { z } from 'zod';
import { refuseAnotherBook, type Keeper } from '../keeper';
import { columnsOf, encodeColumns, encodeRecord, factId, LogDamage, newerFormat, type RecordType } from '../log/batch';
import { FORMAT_VERSION, MAX_RECORD_BYTES, type LogRecord, type ScratchStores } from '../ports';
import type { LogTotals } from '../reports';
import { EXPORT_MARK } from './export';
import { replay, type ReplayOptions } from './replay';

const marked = z.object({ export: z.literal(EXPORT_MARK), format: z.int().min(1) });
const fileHeading = z.strictObject({ ...marked.shape, records: z.int().min(0), digest: z.string().nullable() });
const recordHeading = z.strictObject({
  record: z.int(),
  of: z.string(),
  count: z.int().min(1).max(9999),
  format: z.int().min(1).max(FORMAT_VERSION),
  origin: z.strictObject({
    at: z.string(),
    by: z.string(),
    file: z.string().optional(),
    reason: z.string().optional(),
  }),
  previous: z.string().nullable(),
  digest: z.string(),
});

/** Reads an export back into records, checking each against its digest and the chain against the heading. */
class ExportReader {
  readonly #lines: AsyncIterator<string>;
  #line = 0;

  constructor(
    lines: AsyncIterable<string>,
    private readonly file: string,
  ) {
    this.#lines = lines[Symbol.asyncIterator]();
  }

  async *records(): AsyncGenerator<LogRecord> {
    try {
      const first = await this.#next('is empty');
      const mark = marked.safeParse(first);
      if (mark.success && mark.data.format > FORMAT_VERSION) throw newerFormat(this.file, mark.data.format);
      const heading = fileHeading.safeParse(first).data;
      if (!heading) throw this.refusal('is not the heading of an export');

      let previous: string | null = null;
      for (let position = 1; position <= heading.records; position++) {
        const record: LogRecord = await this.#record(position, previous, heading.records);
        previous = record.digest;
        yield record;
      }
      if (previous !== heading.digest) throw this.refusal("does not end on the digest in the export's heading");
      if ((await this.#next()) !== undefined) throw this.refusal('comes after the last record');
    } finally {
      await this.#lines.return?.();
    }
  }

  refusal(cause: string, line: number | undefined = this.#line || undefined): Refusal {
    return new Refusal('Nothing was restored', 'invalid', [{ file: this.file, line, cause }]);
  }

  async #record(position: number, previous: string | null, records: number): Promise<LogRecord> {
    const cut = `the export is cut short, in record ${position} of ${records}`;
    const heading = recordHeading.safeParse(await this.#next(cut)).data;
    if (heading?.record !== position) throw this.refusal(`is not the heading of record ${position}`);
    if (heading.previous !== previous) throw this.refusal(`record ${position} does not follow from the one before`);

    const [start, { of: type, count, format, origin }] = [this.#line, heading];
    const facts: object[] = [];
    while (facts.length < count) {
      const { fact_id, ...fact } = (await this.#next(cut)) as Record<string, unknown>;
      const expected = factId(position, facts.length);
      if (fact_id !== expected || fact.type !== type) throw this.refusal(`is not fact ${expected}, a ${type}`);
      facts.push(fact);
    }
    const record = encodeRecord(encodeColumns(columnsOf(facts)), {
      count,
      format,
      origin,
      position,
      previous,
      type: type as RecordType,
    });
    if (record.digest !== heading.digest)
      throw this.refusal(`record ${position} was altered: it does not match its digest`, start);
    if (Buffer.byteLength(record.body) > MAX_RECORD_BYTES) throw this.refusal(`record ${position} is too large`, start);
    return record;
  }

  /** The next line that is not blank. At the end, refuses with `ifNone` if it is given. */
  async #next(ifNone?: string): Promise<object | undefined> {
    for (;;) {
      const next = await this.#lines.next();
      if (next.done && ifNone !== undefined) throw this.refusal(ifNone);
      if (next.done) return undefined;
      this.#line++;
      const text = next.value.trim();
      if (text === '') continue;
      try {
        const value: unknown = JSON.parse(text);
        if (typeof value === 'object' && value !== null) return value;
      } catch {
        // Refused below, like any other line that is no object.
      }
      throw this.refusal('is not a whole JSON object: the export is cut or altered');
    }
  }
}

/** Checks an export's chain and replays its closes before the book's log gets any of it. */
export async function restore(
  keeper: Keeper,
  makeScratch: ScratchStores,
  lines: AsyncIterable<string>,
  file: string,
  options: ReplayOptions,
): Promise<LogTotals> {
  const { log, projections } = keeper.stores;
  const scratch = await makeScratch();
  try {
    await scratch.log.append(0, new ExportReader(lines, file).records());
    const head = await scratch.log.head();
    const records = head?.position ?? 0;

    return await keeper.locked('restore', async () => {
      // A restore that was cut off after its append left the very same log, and only the projections to make.
      const present = await log.head();
      if (present && present.digest !== head?.digest)
        throw new Refusal('The book is not empty: restore into a new one', 'conflict');
      await refuseAnotherBook(scratch.log, await projections.checkpoint());
      return keeper.transaction(
        async (tx) => {
          const { facts, sessions, digest } = await replay(scratch.log, tx, records, options);
          if (present) await tx.commit();
          else if (head) await keeper.publish(tx, 0, scratch.log.read(1, records));
          return { records, facts, sessions, digest };
        },
        { fresh: true },
      );
    });
  } catch (error) {
    if (!(error instanceof LogDamage)) throw error;
    throw new Refusal('Nothing was restored', 'invalid', [
      { file, cause: `record ${error.position} ${error.finding}` },
    ]);
  } finally {
    await Promise.all([scratch.log.close(), scratch.projections.close()]);
  }
}
