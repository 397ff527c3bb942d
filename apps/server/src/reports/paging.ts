import { createHash } from 'node:crypto';
import { Refusal } from '@ajuste/calendar';
import type { Column } from '@ajuste/formats';
import { compareText, fields } from '@ajuste/positions';
import { z } from 'zod';
import type { View } from '../access/scope';
import { LIMITS } from '../api/limits';
import type { Page } from '../api/types';
import { mapBatches, type Batches } from '../batches';

export type Key = readonly (string | number)[];

const pinSchema = z.strictObject({ date: fields.day, as_of: fields.day, from: fields.day, to: fields.day }).partial();
/** Dates that default to the last close, fixed at the first page so that a close between pages moves nothing. */
export type Pin = z.output<typeof pinSchema>;

export interface Paged {
  readonly member?: string;
  readonly limit?: number;
  readonly cursor?: string;
}

/** A list that can be paged or downloaded. A cursor holds a row's key, not its number, so growth shifts no page. */
export interface Report<Query, Row, RowKey extends Key = Key, Shown = Row> {
  columns?(query: Query): readonly Column[];
  pin?(view: View, query: Query): Promise<Pin>;
  /** In the order of their keys, which need not be unique. It may leave out rows that come before `after`. */
  rows(view: View, query: Query, after: RowKey | undefined): Batches<Row> | Promise<Batches<Row>>;
  keyOf(row: Row): RowKey;
  readonly key: z.ZodType<RowKey>;
  /** Set where `rows` starts just after `after` by itself. Its keys are then unique, and in any order. */
  readonly seeks?: true;
  /** What the caller gets of a row, if not all of it. */
  shown?(row: Row): Shown;
}

interface Place<RowKey> {
  readonly key: RowKey;
  /** How many rows with that key have been given. */
  readonly ties: number;
}

export function compareKeys(a: Key, b: Key): number {
  for (const [index, part] of a.entries()) {
    const other = b[index];
    const order = typeof part === 'number' ? part - Number(other) : compareText(part, String(other));
    if (order !== 0) return order;
  }
  return 0;
}

/** Tells a cursor of this very list from any other. It guards against slips; the view guards against intent. */
function fingerprintOf(name: string, view: View, query: Paged): string {
  const filters = {
    ...query,
    member: view.member(query.member),
    limit: undefined,
    cursor: undefined,
    format: undefined,
  };
  const text = JSON.stringify([name, filters], Object.keys(filters).sort());
  return createHash('sha256').update(text).digest('hex').slice(0, 12);
}

function decode<RowKey>(cursor: string, fingerprint: string, key: z.ZodType<RowKey>): [Pin, Place<RowKey>] {
  try {
    const schema = z.tuple([z.literal(fingerprint), pinSchema, z.object({ key, ties: z.int().positive() })]);
    const [, pin, place] = schema.parse(JSON.parse(Buffer.from(cursor, 'base64url').toString()));
    return [pin, place];
  } catch {
    const cause = 'is not the next_cursor of this list with these filters';
    throw new Refusal(`The cursor ${cause}`, 'invalid', [{ field: 'cursor', cause }]);
  }
}

function shownOf<Row, Shown>(report: { shown?(row: Row): Shown }, row: Row): Shown {
  return report.shown ? report.shown(row) : (row as unknown as Shown);
}

/** Every row, for a download. */
export async function* readAll<Query, Row, RowKey extends Key, Shown>(
  report: Report<Query, Row, RowKey, Shown>,
  view: View,
  query: Query,
): AsyncGenerator<Shown[]> {
  const pinned = { ...query, ...(await report.pin?.(view, query)) };
  yield* mapBatches(await report.rows(view, pinned, undefined), (rows) => rows.map((row) => shownOf(report, row)));
}

export async function readPage<Query extends Paged, Row, RowKey extends Key, Shown>(
  name: string,
  report: Report<Query, Row, RowKey, Shown>,
  view: View,
  query: Query,
): Promise<Page<Shown>> {
  const fingerprint = fingerprintOf(name, view, query);
  const [pin, start] =
    query.cursor === undefined
      ? [(await report.pin?.(view, query)) ?? {}]
      : decode(query.cursor, fingerprint, report.key);

  const items: Shown[] = [];
  let last: Place<RowKey> | undefined;
  for await (const rows of await report.rows(view, { ...query, ...pin }, start?.key)) {
    for (const row of rows) {
      if (items.length === (query.limit ?? LIMITS.defaultPage)) {
        return { items, next_cursor: Buffer.from(JSON.stringify([fingerprint, pin, last])).toString('base64url') };
      }
      const key = report.keyOf(row);
      last = { key, ties: last && compareKeys(key, last.key) === 0 ? last.ties + 1 : 1 };
      const given = start && !report.seeks && (compareKeys(key, start.key) || last.ties - start.ties) <= 0;
      if (!given) items.push(shownOf(report, row));
    }
  }
  return { items, next_cursor: null };
}
