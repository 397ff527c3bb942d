import type { Log, LogRecord } from '@ajuste/book';
import { Refusal } from '@ajuste/calendar';
import { DatabaseFile, TRANSIENT, type Layout } from '@ajuste/sqlite';

const LAYOUT: Layout = {
  // The body comes last, so that reading a digest does not walk through it.
  schema: `
    CREATE TABLE records (position INTEGER PRIMARY KEY, type TEXT NOT NULL, digest TEXT NOT NULL, body TEXT NOT NULL) STRICT;
    CREATE TRIGGER records_stay BEFORE UPDATE ON records BEGIN SELECT RAISE(ABORT, 'the log is append-only'); END;
    CREATE TRIGGER records_remain BEFORE DELETE ON records BEGIN SELECT RAISE(ABORT, 'the log is append-only'); END`,
  synchronous: 'FULL',
  ifDamaged: 'Restore the book from a backup or an export.',
};

const HEAD = 'SELECT position, digest FROM records ORDER BY position DESC LIMIT 1';
const RECORDS_PER_READ = 16;

type Head = Pick<LogRecord, 'position' | 'digest'>;

class SqliteLog implements Log {
  constructor(private readonly file: DatabaseFile) {}

  async head(): Promise<Head | undefined> {
    return this.file.reader()?.get<Head>(HEAD);
  }

  async *read(from: number, to: number): AsyncGenerator<LogRecord> {
    const sql =
      'SELECT position, type, body, digest FROM records WHERE position BETWEEN ? AND ? ORDER BY position LIMIT ?';
    for (let next = from; next <= to;) {
      const records = this.file.reader()?.all<LogRecord>(sql, next, to, RECORDS_PER_READ) ?? [];
      yield* records;
      next = (records[RECORDS_PER_READ - 1]?.position ?? to) + 1;
      if (records.length < RECORDS_PER_READ) return;
    }
  }

  async append(after: number, records: Iterable<LogRecord> | AsyncIterable<LogRecord>): Promise<void> {
    const db = this.file.begin();
    try {
      let last = db.get<Head>(HEAD)?.position ?? 0;
      if (last !== after) throw new Refusal('Another writer has added to the book. Try again.', 'busy');
      for await (const { position, type, body, digest } of records) {
        if (position !== ++last) throw new Error(`Record ${position} cannot follow record ${last - 1}`);
        db.run('INSERT INTO records (position, type, digest, body) VALUES (?, ?, ?, ?)', position, type, digest, body);
      }
      db.exec('COMMIT');
    } finally {
      db.rollback();
    }
  }

  async close(): Promise<void> {
    this.file.close();
  }
}

/** The log in one SQLite file. With no path it is private and temporary. */
export function openSqliteLog(path: string = TRANSIENT): Log {
  return new SqliteLog(new DatabaseFile(path, LAYOUT));
}
