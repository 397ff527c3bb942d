import type { Checkpoint, Projections, ProjectionWriter } from '@ajuste/book';
import type { Address } from './address';
import { Database, type Session } from './database';
import { damage, isDamage } from './errors';
import { takeLock, UNLOCK } from './lock';
import { PostgresReader } from './reader';
import { migrate, repair, schemaVersion } from './schema';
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

  /** Each use of a book starts here, so here a long-running process learns of an upgrade or an alteration. */
  override async checkpoint(): Promise<Checkpoint | undefined> {
    if (!(await this.#lookForSchema())) return undefined;
    const sql = 'SELECT table_name, altered_by FROM alterations LIMIT 1';
    const [mark] = await this.select<{ table_name: string; altered_by: string }>('alterations', sql);
    if (mark) throw damage(this.#address, `the role ${mark.altered_by} changed the table ${mark.table_name}`);
    return super.checkpoint();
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

  protected async select<Row>(_: Table, sql: string, values?: readonly unknown[]): Promise<Row[]> {
    if (!this.#exists && !(await this.#lookForSchema())) return [];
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
