import { mkdirSync, rmSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { FORMAT_VERSION, newerFormat } from '@ajuste/book';
import { Refusal } from '@ajuste/calendar';
import Database from 'better-sqlite3';
import { explained } from './errors';

/** SQLite's name for a private database that spills to a temporary file, which is gone even if the process is killed. */
export const TRANSIENT = '';

export interface Layout {
  readonly schema: string;
  /** FULL syncs each commit. NORMAL may lose the last ones to a power cut, and never damages the file. */
  readonly synchronous: 'FULL' | 'NORMAL';
  /** What to tell the user to do about damage. */
  readonly ifDamaged: string;
}

type Value = string | number | Uint8Array | null;

/** One connection, with its statements prepared once and its failures explained. */
export class Connection {
  readonly #statements = new Map<string, Database.Statement<Value[]>>();

  constructor(
    readonly db: Database.Database,
    private readonly explain: (error: unknown) => unknown,
  ) {}

  get<Row>(sql: string, ...values: Value[]): Row | undefined {
    return this.attempt(() => this.#statement(sql).get(...values) as Row | undefined);
  }

  all<Row>(sql: string, ...values: Value[]): Row[] {
    return this.attempt(() => this.#statement(sql).all(...values) as Row[]);
  }

  run(sql: string, ...values: Value[]): void {
    this.attempt(() => this.#statement(sql).run(...values));
  }

  exec(sql: string): void {
    this.attempt(() => this.db.exec(sql));
  }

  /** SQLite has already rolled back after some failures, such as a full disk. */
  rollback(): void {
    try {
      if (this.db.open && this.db.inTransaction) this.db.exec('ROLLBACK');
    } catch {
      // Closing ends the transaction too, and the file opens another connection when it needs one.
      this.db.close();
    }
  }

  attempt<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      throw this.explain(error);
    }
  }

  #statement(sql: string): Database.Statement<Value[]> {
    let statement = this.#statements.get(sql);
    if (!statement) this.#statements.set(sql, (statement = this.db.prepare<Value[]>(sql)));
    return statement;
  }
}

/**
 * A database file that is made at the first write. Reads and writes have a connection each, so that a reader in the
 * same process never sees a transaction that is under way. A transient one has just one.
 */
export class DatabaseFile {
  #reader: Connection | undefined;
  #writer: Connection | undefined;
  #inode: bigint | undefined;
  #hasSchema = false;

  constructor(
    readonly path: string,
    private readonly layout: Layout,
  ) {}

  /** Nothing while no write has been committed. */
  reader(): Connection | undefined {
    if (this.path === TRANSIENT) return this.#writer && this.#isMade(this.#writer) ? this.#writer : undefined;
    if (!this.#exists()) return undefined;
    if (!this.#reader?.db.open) this.#reader = this.#open();
    this.#hasSchema ||= this.#isMade(this.#reader);
    return this.#hasSchema ? this.#reader : undefined;
  }

  /** Begins a write transaction, in which the schema is made if it is not there. */
  begin(): Connection {
    if (this.path !== TRANSIENT && !this.#exists())
      this.#attempt(() => mkdirSync(dirname(this.path), { recursive: true }));
    if (!this.#writer?.db.open) {
      const opened = this.#open();
      this.#isMade(opened);
      const journal = this.path === TRANSIENT ? '' : 'PRAGMA journal_mode = WAL; PRAGMA journal_size_limit = 8388608;';
      opened.exec(`PRAGMA page_size = 8192; ${journal} PRAGMA synchronous = ${this.layout.synchronous};`);
      this.#writer = opened;
    }
    const writer = this.#writer;
    if (writer.db.inTransaction) throw new Refusal(`Another write to ${this.path} is under way.`, 'busy');
    writer.exec('BEGIN IMMEDIATE');
    try {
      if (!this.#isMade(writer)) writer.exec(`${this.layout.schema}; PRAGMA user_version = ${FORMAT_VERSION}`);
      return writer;
    } catch (error) {
      writer.rollback();
      throw error;
    }
  }

  damaged(finding: string): Refusal {
    return new Refusal(`${this.path} is damaged (${finding}). ${this.layout.ifDamaged}`, 'damaged');
  }

  delete(): void {
    this.close();
    this.#attempt(() => ['', '-wal', '-shm'].forEach((suffix) => rmSync(this.path + suffix, { force: true })));
  }

  close(): void {
    for (const connection of [this.#reader, this.#writer]) connection?.db.close();
    [this.#reader, this.#writer, this.#inode, this.#hasSchema] = [undefined, undefined, undefined, false];
  }

  /** Lets go of a file that was deleted or replaced under a long-running process. */
  #exists(): boolean {
    const inode = this.#attempt(() => statSync(this.path, { bigint: true, throwIfNoEntry: false }))?.ino;
    if (this.#inode !== undefined && inode !== this.#inode && !this.#writer?.db.inTransaction) this.close();
    this.#inode ??= inode;
    return inode !== undefined;
  }

  #open(): Connection {
    const db = this.#attempt(() => new Database(this.path));
    const connection = new Connection(db, (error) =>
      explained(error, this.path || 'a temporary file', this.layout.ifDamaged),
    );
    if (this.path !== TRANSIENT) this.#inode ??= statSync(this.path, { bigint: true }).ino;
    return connection;
  }

  #isMade(connection: Connection): boolean {
    const format = connection.get<{ user_version: number }>('PRAGMA user_version')?.user_version ?? 0;
    if (format <= FORMAT_VERSION) return format > 0;
    connection.db.close();
    throw newerFormat(this.path, format);
  }

  #attempt<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      throw explained(error, this.path, this.layout.ifDamaged);
    }
  }
}
