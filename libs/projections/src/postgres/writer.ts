import {
  accountsOf,
  entriesOf,
  type CatalogRow,
  type Checkpoint,
  type EntryPage,
  type Page,
  type ProjectionWriter,
  type SessionSummary,
} from '@ajuste/book';
import { formatCents, type Cents } from '@ajuste/contracts';
import type { Session } from './database';
import { PostgresReader } from './reader';
import { COLUMNS, copyLine, TABLES, type Row, type Table } from './tables';

/** A table's rows are sent when this many characters wait, or when it is read. */
const COPY_LENGTH = 1024 * 1024;

const amountOf = (cents: Cents | undefined): string | null => (cents === undefined ? null : formatCents(cents));

/** A transaction on the connection that holds the lock, so that it cannot outlive the lock. */
export class PostgresWriter extends PostgresReader implements ProjectionWriter {
  readonly #session: Session;
  readonly #waiting = new Map<Table, string>();
  #open = true;

  private constructor(session: Session) {
    super();
    this.#session = session;
  }

  static async begin(session: Session, fresh: boolean): Promise<PostgresWriter> {
    const writer = new PostgresWriter(session);
    try {
      await session.query("BEGIN ISOLATION LEVEL READ COMMITTED; SET LOCAL ajuste.writing = 'on'");
      // TRUNCATE would block readers until the commit, and DROP would take users' grants and views with it.
      if (fresh) for (const table of TABLES) await session.query(`DELETE FROM ${table}`);
    } catch (error) {
      await writer.rollback();
      throw error;
    }
    return writer;
  }

  addCatalogRow({ position, stream, count, from, to, replaces }: CatalogRow, hashes: Uint32Array): Promise<void> {
    const key_hashes = `\\x${Buffer.from(hashes.buffer, hashes.byteOffset, hashes.byteLength).toString('hex')}`;
    return this.#add('catalog', [{ position, stream, count, from_date: from, to_date: to, replaces, key_hashes }]);
  }

  addAccounts(page: Page): Promise<void> {
    const rows = accountsOf(page).map(({ member, account, holdings, facts, cash }) => ({
      effective_date: page.effective_date,
      date: page.date,
      member,
      account,
      tickers: holdings.map(({ ticker }) => ticker),
      quantities: holdings.map(({ quantity }) => quantity),
      facts,
      clearing_house: amountOf(cash.clearing_house),
      broker: amountOf(cash.broker),
    }));
    return this.#add('account_days', rows);
  }

  addEntries(page: EntryPage): Promise<void> {
    return this.#add('entries', entriesOf(page));
  }

  addSession(summary: SessionSummary): Promise<void> {
    return this.#add('closes', [{ date: summary.date, summary: JSON.stringify(summary) }]);
  }

  async setCheckpoint({ book, position, digest }: Checkpoint): Promise<void> {
    this.#assertOpen();
    await this.#session.query(
      `INSERT INTO checkpoint (book, position, digest) VALUES ($1, $2, $3)
        ON CONFLICT (only_row) DO UPDATE SET book = $1, position = $2, digest = $3`,
      [book, position, digest],
    );
  }

  async commit(): Promise<void> {
    for (const table of TABLES) await this.#send(table);
    // After a failed statement a bare COMMIT rolls back and reports no error. The SELECT does.
    await this.#session.query('SELECT; COMMIT');
    this.#open = false;
  }

  async rollback(): Promise<void> {
    if (!this.#open) return;
    this.#open = false;
    this.#waiting.clear();
    await this.#session.query('ROLLBACK').catch(() => undefined);
  }

  protected async select<Result>(table: Table, sql: string, values?: readonly unknown[]): Promise<Result[]> {
    await this.#send(table);
    return this.#session.query<Result>(sql, values);
  }

  async #add<Name extends Table>(table: Name, rows: readonly Row<Name>[]): Promise<void> {
    this.#assertOpen();
    let text = this.#waiting.get(table) ?? '';
    for (const row of rows) text += copyLine(table, row);
    this.#waiting.set(table, text);
    if (text.length >= COPY_LENGTH) await this.#send(table);
  }

  async #send(table: Table): Promise<void> {
    this.#assertOpen();
    const text = this.#waiting.get(table);
    this.#waiting.delete(table);
    if (text) await this.#session.copy(`${table} (${COLUMNS[table].join()})`, text);
  }

  #assertOpen(): void {
    if (!this.#open) throw new Error('The transaction has ended');
  }
}
