import { dirname, join } from 'node:path';
import type { Projections, ProjectionWriter } from '@ajuste/book';
import { Refusal } from '@ajuste/calendar';
import { DatabaseFile, takeLock, TRANSIENT } from '@ajuste/sqlite';
import { LAYOUT, TABLES } from './layout';
import { SqliteReader } from './reader';
import { SqliteWriter } from './writer';

class SqliteProjections extends SqliteReader implements Projections {
  constructor(file: DatabaseFile) {
    super(file, () => file.reader());
  }

  async lock(holder: string, waitMs: number): Promise<() => Promise<void>> {
    const { path } = this.file;
    const release = path === TRANSIENT ? undefined : await takeLock(join(dirname(path), 'writer.lock'), holder, waitMs);
    return async () => release?.();
  }

  async begin({ fresh = false } = {}): Promise<ProjectionWriter> {
    if (fresh && !this.#isSound()) this.file.delete();
    const db = this.file.begin();
    try {
      if (fresh)
        db.exec(`${['state', ...TABLES].map((table) => `DROP TABLE IF EXISTS ${table};`).join('')} ${LAYOUT.schema}`);
      return new SqliteWriter(this.file, db);
    } catch (error) {
      db.rollback();
      throw error;
    }
  }

  async close(): Promise<void> {
    this.file.close();
  }

  /** A file whose structure is broken cannot be emptied, only replaced. */
  #isSound(): boolean {
    try {
      return (this.file.reader()?.get<{ quick_check: string }>('PRAGMA quick_check(1)')?.quick_check ?? 'ok') === 'ok';
    } catch (error) {
      if (error instanceof Refusal && error.code === 'damaged') return false;
      throw error;
    }
  }
}

/** The projections in one SQLite file, with the writer's lock beside it. With no path they are private and temporary. */
export function openSqliteProjections(path: string = TRANSIENT): Projections {
  return new SqliteProjections(new DatabaseFile(path, LAYOUT));
}
