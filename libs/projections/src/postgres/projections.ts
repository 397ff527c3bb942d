import type { Projections, ProjectionWriter } from '@ajuste/book';
import type { Address } from './address';
import { Database, type Session } from './database';
import { takeLock, UNLOCK } from './lock';
import { PostgresReader } from './reader';
import { isDamage, migrate, repair, schemaVersion } from './schema';
import type { Table } from './tables';
import { PostgresWriter } from './writer';

interface Lock {
  readonly session: Session;
  writer?: ProjectionWriter;
}

export class PostgresProjections extends PostgresReader implements Projections {
  readonly #address: Address;
  readonly #database: Database;
  #lock: Lock | undefined;
  #exists = false;

  constructor(address: Address) {
    super();
    this.#address = address;
    this.#database = new Database(address);
  }

  async lock(holder: string, waitMs: number): Promise<() => Promise<void>> {
    const lock = { session: await takeLock(this.#database, this.#address.schema, holder, waitMs) };
    this.#lock = lock;
    return () => this.#free(lock);
  }

  async begin({ fresh = false } = {}): Promise<ProjectionWriter> {
    const lock = this.#lock;
    if (!lock) throw new Error('A transaction needs the lock');
    await (fresh ? repair : migrate)(lock.session.query, this.#address);
    lock.writer = await PostgresWriter.begin(lock.session, fresh);
    return lock.writer;
  }

  async close(): Promise<void> {
    if (this.#lock) await this.#free(this.#lock);
    await this.#database.close();
  }

  protected async select<Row>(table: Table, sql: string, values?: readonly unknown[]): Promise<Row[]> {
    // Each use of a book starts at the checkpoint, so a long-running process learns of an upgrade there.
    if ((!this.#exists || table === 'checkpoint') && !(await this.#lookForSchema())) return [];
    try {
      return await this.#database.query<Row>(sql, values);
    } catch (error) {
      if (isDamage(error)) this.#exists = false;
      throw error;
    }
  }

  async #lookForSchema(): Promise<boolean> {
    this.#exists = (await schemaVersion(this.#database.query, this.#address)) > 0;
    return this.#exists;
  }

  async #free(lock: Lock): Promise<void> {
    if (this.#lock === lock) this.#lock = undefined;
    await lock.writer?.rollback();
    await lock.session.release(UNLOCK);
  }
}
