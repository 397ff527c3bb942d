import type {
  AccountDay,
  Cash,
  CatalogRow,
  Checkpoint,
  ProjectionReader,
  Run,
  Scope,
  SessionSummary,
} from '@ajuste/book';
import type { Day } from '@ajuste/calendar';
import { parseCents } from '@ajuste/contracts';
import type { Entry, Holder } from '@ajuste/positions';
import { COLUMNS, type Table } from './tables';

const ROWS_PER_CHUNK = 2000;

/** Columns and their values. */
type Match = Readonly<Record<string, string | number | undefined>>;

interface Scan<Row> {
  readonly table: Table;
  readonly columns: string;
  /** What follows the run in the primary key. */
  readonly key: readonly (keyof Row & string)[];
  readonly equal: Match;
  readonly start: readonly ['>' | '>=', Match | undefined];
}

interface AccountRow extends Holder {
  readonly tickers: string[];
  readonly quantities: number[];
  readonly facts: number[];
  readonly clearing_house: string | null;
  readonly broker: string | null;
}

function accountOf({ member, account, tickers, quantities, facts, clearing_house, broker }: AccountRow): AccountDay {
  const cash: Cash = {};
  if (clearing_house !== null) cash.clearing_house = parseCents(clearing_house);
  if (broker !== null) cash.broker = parseCents(broker);
  const holdings = tickers.map((ticker, index) => ({ ticker, quantity: quantities[index] ?? NaN }));
  return { member, account, holdings, facts, cash };
}

const byPosition = (a: { position: number }, b: { position: number }): number => a.position - b.position;

/** The reads, whether on the pool or in a writer's transaction. None holds a connection between two chunks. */
export abstract class PostgresReader implements ProjectionReader {
  protected abstract select<Row>(table: Table, sql: string, values?: readonly unknown[]): Promise<Row[]>;

  async checkpoint(): Promise<Checkpoint | undefined> {
    return (await this.select<Checkpoint>('checkpoint', 'SELECT book, position, digest FROM checkpoint'))[0];
  }

  async catalog(prefix: string, after = 0): Promise<CatalogRow[]> {
    const sql = `SELECT position, stream, count, from_date AS "from", to_date AS "to", to_json(replaces) AS replaces
      FROM catalog WHERE starts_with(stream, $1) AND position > $2`;
    return (await this.select<CatalogRow>('catalog', sql, [prefix, after])).sort(byPosition);
  }

  async keyHashes(stream: string, after = 0): Promise<{ position: number; hashes: Uint32Array }[]> {
    const sql = 'SELECT position, key_hashes FROM catalog WHERE stream = $1 AND position > $2';
    const rows = await this.select<{ position: number; key_hashes: Buffer }>('catalog', sql, [stream, after]);
    return rows.sort(byPosition).map(({ position, key_hashes }) => ({
      position,
      // Copied, as the driver's bytes need not be aligned.
      hashes: new Uint32Array(new Uint8Array(key_hashes).buffer),
    }));
  }

  async sessions({ from, to, last }: { from?: Day; to?: Day; last?: number } = {}): Promise<SessionSummary[]> {
    const sql = 'SELECT summary FROM closes WHERE date BETWEEN $1 AND $2 ORDER BY date DESC LIMIT $3';
    const values = [from ?? '-infinity', to ?? 'infinity', last];
    return (await this.select<{ summary: SessionSummary }>('closes', sql, values)).map((row) => row.summary).reverse();
  }

  async *accounts(run: Run, { member, account }: Scope, from?: Holder): AsyncIterable<AccountDay[]> {
    const chunks = this.#scan<AccountRow>(run, {
      table: 'account_days',
      columns: `member, account, to_json(tickers) AS tickers, to_json(quantities) AS quantities,
        to_json(facts) AS facts, clearing_house, broker`,
      key: ['member', 'account'],
      equal: { member, account },
      start: ['>=', from && { member: from.member, account: from.account }],
    });
    for await (const rows of chunks) yield rows.map(accountOf);
  }

  entries(
    run: Run,
    { member, account, ticker }: Scope & { readonly ticker?: string },
    after?: { readonly member: string; readonly sequence: number },
  ): AsyncIterable<Entry[]> {
    return this.#scan<Entry>(run, {
      table: 'entries',
      columns: COLUMNS.entries.join(),
      key: ['member', 'account', 'sequence'],
      equal: { member, account, ticker },
      start: ['>', after && { member: after.member, sequence: after.sequence }],
    });
  }

  /** A run's rows in the order of the primary key, each chunk starting after the last row of the one before. */
  async *#scan<Row>({ date, effective_date }: Run, scan: Scan<Row>): AsyncIterable<Row[]> {
    const { table, columns, key } = scan;
    const equal = Object.entries({ date, effective_date, ...scan.equal }).filter(([, value]) => value !== undefined);
    // The server would refuse a NUL, which no stored text has.
    if (equal.some(([, value]) => value.includes('\0'))) return;
    // The index is entered at the right row only if the comparison leaves out the leading columns that are fixed.
    const firstFree = key.findIndex((column) => scan.equal[column] === undefined);

    for (let [operator, bound] = scan.start; ;) {
      const values: unknown[] = [];
      const bind = (value: unknown): string => `$${values.push(value)}`;
      const conditions = equal.map(([column, value]) => `${column} = ${bind(value)}`);
      if (bound)
        conditions.push(`(${Object.keys(bound).join()}) ${operator} (${Object.values(bound).map(bind).join()})`);
      const sql = `SELECT ${columns} FROM ${table} WHERE ${conditions.join(' AND ')}
        ORDER BY ${key.join()} LIMIT ${ROWS_PER_CHUNK}`;

      const rows = await this.select<Row>(table, sql, values);
      const last = rows[ROWS_PER_CHUNK - 1];
      if (rows.length) yield rows;
      if (!last) return;
      operator = '>';
      bound = Object.fromEntries(key.slice(firstFree).map((column) => [column, last[column]])) as Match;
    }
  }
}
