import { join } from 'node:path';
import { Book, type Stores } from '@ajuste/book';
import { openEventStoreLog, openSqliteLog } from '@ajuste/log';
import { openPostgresProjections, openSqliteProjections } from '@ajuste/projections';

export interface OpenOptions {
  /** The folder of the embedded stores. It is made at the first write. */
  readonly data: string;
  /** An `esdb://` URL, to keep the log in EventStoreDB. */
  readonly logUrl?: string;
  /** A `postgres://` URL, to keep the projections in PostgreSQL. */
  readonly projectionsUrl?: string;
  /** How long a write waits for another writer. A minute by default. */
  readonly waitMs?: number;
  readonly onWarning?: (message: string) => void;
}

const scratch = async (): Promise<Stores> => ({ log: openSqliteLog(), projections: openSqliteProjections() });

/** Opens a book, which may be empty. Call `dispose` when done with it. */
export async function openBook({ data, logUrl, projectionsUrl, waitMs, onWarning }: OpenOptions): Promise<Book> {
  const log = logUrl === undefined ? openSqliteLog(join(data, 'log.sqlite')) : await openEventStoreLog(logUrl);
  const projections =
    projectionsUrl === undefined
      ? openSqliteProjections(join(data, 'projections.sqlite'))
      : await openPostgresProjections(projectionsUrl);
  return new Book({ log, projections }, { scratch, waitMs, onWarning });
}
