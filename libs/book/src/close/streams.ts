import { compareHolders, type Holder } from '@ajuste/positions';
import type { Scope } from '../ports';

/** Rows in order of member and account, a chunk at a time. */
export type Chunks<Row> = AsyncIterable<readonly Row[]> | Iterable<readonly Row[]>;

async function* iterate<Row>(chunks: Chunks<Row>): AsyncGenerator<readonly Row[], undefined> {
  yield* chunks;
}

/** Walks a stream row by row, and waits only at the end of a chunk. */
class Cursor<Row> {
  readonly #chunks: AsyncGenerator<readonly Row[], undefined>;
  #chunk: readonly Row[] = [];
  #index = 0;
  #done = false;

  constructor(chunks: Chunks<Row>) {
    this.#chunks = iterate(chunks);
  }

  /** The row at hand. Nothing means the end, unless `isDry`. */
  get row(): Row | undefined {
    return this.#chunk[this.#index];
  }

  get isDry(): boolean {
    return !this.#done && this.#index >= this.#chunk.length;
  }

  async fill(): Promise<void> {
    while (this.isDry) {
      const { done = false, value = [] } = await this.#chunks.next();
      [this.#done, this.#chunk, this.#index] = [done, value, 0];
    }
  }

  advance(): void {
    this.#index++;
  }

  async close(): Promise<void> {
    await this.#chunks.return(undefined);
  }
}

const CHUNK_ROWS = 256;

/** Joins two streams that have at most one row for each account. A row for which `combine` gives nothing is dropped. */
export async function* join<Left extends Holder, Right extends Holder, Row>(
  left: Chunks<Left>,
  right: Chunks<Right>,
  combine: (left: Left | undefined, right: Right | undefined) => Row | undefined,
): AsyncGenerator<Row[]> {
  const [lefts, rights] = [new Cursor(left), new Cursor(right)];
  try {
    let rows: Row[] = [];
    for (;;) {
      if (lefts.isDry) await lefts.fill();
      if (rights.isDry) await rights.fill();
      const [a, b] = [lefts.row, rights.row];
      if (!a && !b) break;
      const order = a && b ? compareHolders(a, b) : a ? -1 : 1;
      const row = combine(order <= 0 ? a : undefined, order >= 0 ? b : undefined);
      if (order <= 0) lefts.advance();
      if (order >= 0) rights.advance();
      if (row !== undefined && rows.push(row) >= CHUNK_ROWS) {
        yield rows;
        rows = [];
      }
    }
    if (rows.length > 0) yield rows;
  } finally {
    await Promise.all([lefts.close(), rights.close()]);
  }
}

export async function collect<Row>(chunks: Chunks<Row>): Promise<Row[]> {
  const rows: Row[] = [];
  for await (const chunk of chunks) for (const row of chunk) rows.push(row);
  return rows;
}

/** From this many accounts on, one pass over a run costs less than seeking each. */
const SCAN_FROM = 200;

/** Gives the rows of each of `count` accounts, asked for in order. */
export function lookUp<Row extends Holder>(
  read: (scope: Scope) => Chunks<Row>,
  count: number,
): (holder: Holder) => Promise<Row[]> {
  if (count < SCAN_FROM) return ({ member, account }) => collect(read({ member, account }));
  const cursor = new Cursor(read({}));
  return async (holder) => {
    const rows: Row[] = [];
    for (; ; cursor.advance()) {
      if (cursor.isDry) await cursor.fill();
      const { row } = cursor;
      const order = row ? compareHolders(row, holder) : 1;
      if (order > 0) return rows;
      if (row && order === 0) rows.push(row);
    }
  };
}
