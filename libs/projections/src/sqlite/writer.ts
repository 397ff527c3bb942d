import { crc32 } from 'node:zlib';
import type { CatalogRow, Checkpoint, EntryPage, Page, ProjectionWriter, SessionSummary } from '@ajuste/book';
import type { Connection, DatabaseFile } from '@ajuste/sqlite';
import { pageCrc } from './layout';
import { SqliteReader } from './reader';

/** An open transaction. */
export class SqliteWriter extends SqliteReader implements ProjectionWriter {
  #ended = false;

  constructor(
    file: DatabaseFile,
    private readonly connected: Connection,
  ) {
    super(file, () => connected);
  }

  async addCatalogRow(row: CatalogRow, keyHashes: Uint32Array): Promise<void> {
    const json = JSON.stringify(row);
    const bytes = Buffer.alloc(keyHashes.byteLength);
    keyHashes.forEach((hash, index) => bytes.writeUInt32LE(hash, index * Uint32Array.BYTES_PER_ELEMENT));
    this.#db.run(
      'INSERT INTO catalog VALUES (?, ?, ?, ?, ?, ?)',
      row.position,
      row.stream,
      crc32(json),
      json,
      crc32(bytes),
      bytes,
    );
  }

  async addAccounts(page: Page): Promise<void> {
    const { date, effective_date, member, account, text } = page;
    const crc = pageCrc({ date, effective_date, member, account, text });
    this.#db.run(
      'INSERT INTO account_pages VALUES (?, ?, ?, ?, ?, ?)',
      date,
      effective_date,
      member,
      account,
      crc,
      text,
    );
  }

  async addEntries(page: EntryPage): Promise<void> {
    const { date, effective_date, member, account, sequence, pay_date, text } = page;
    const sql = 'INSERT INTO entry_pages VALUES (?, ?, ?, ?, ?, ?, ?, ?)';
    this.#db.run(sql, date, effective_date, member, account, sequence, pay_date, pageCrc(page), text);
  }

  async addSession(summary: SessionSummary): Promise<void> {
    const json = JSON.stringify(summary);
    this.#db.run('INSERT INTO sessions VALUES (?, ?, ?)', summary.date, crc32(json), json);
  }

  async setCheckpoint({ book, position, digest }: Checkpoint): Promise<void> {
    this.#db.run('UPDATE state SET book = ?, position = ?, digest = ?', book, position, digest);
  }

  async commit(): Promise<void> {
    this.#db.exec('COMMIT');
    this.#ended = true;
  }

  async rollback(): Promise<void> {
    if (!this.#ended) this.connected.rollback();
    this.#ended = true;
  }

  /** A write after the end would commit on its own. */
  get #db(): Connection {
    if (this.#ended || !this.connected.db.inTransaction) throw new Error('The transaction has ended');
    return this.connected;
  }
}
