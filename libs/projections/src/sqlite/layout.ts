import { crc32 } from 'node:zlib';
import type { Layout } from '@ajuste/sqlite';

export const TABLES = ['catalog', 'sessions', 'account_pages', 'entry_pages'] as const;

/** Rows are only ever added. One that is edited or deleted by hand leaves a mark, which the next read reports. */
const TRIGGERS = TABLES.flatMap((table) =>
  ['UPDATE', 'DELETE'].map(
    (change) =>
      `CREATE TRIGGER ${table}_${change} AFTER ${change} ON ${table} BEGIN UPDATE state SET altered = '${table}'; END`,
  ),
);

export const LAYOUT: Layout = {
  // Entries and accounts are kept in pages of their canonical text: a row for each would cost ten times as much to write.
  schema: `
    CREATE TABLE state (book TEXT, position INTEGER, digest TEXT, altered TEXT) STRICT;
    INSERT INTO state DEFAULT VALUES;

    CREATE TABLE catalog (
      position INTEGER PRIMARY KEY, stream TEXT NOT NULL, crc INTEGER NOT NULL, json TEXT NOT NULL,
      hashes_crc INTEGER NOT NULL, hashes BLOB NOT NULL
    ) STRICT;
    CREATE INDEX catalog_by_stream ON catalog (stream, position);

    CREATE TABLE sessions (date TEXT PRIMARY KEY, crc INTEGER NOT NULL, json TEXT NOT NULL) STRICT;

    CREATE TABLE account_pages (
      date TEXT NOT NULL, effective_date TEXT NOT NULL, member TEXT NOT NULL, account TEXT NOT NULL,
      crc INTEGER NOT NULL, text TEXT NOT NULL
    ) STRICT;
    CREATE UNIQUE INDEX account_pages_in_order ON account_pages (date, effective_date, member, account);

    CREATE TABLE entry_pages (
      date TEXT NOT NULL, effective_date TEXT NOT NULL, member TEXT NOT NULL, account TEXT NOT NULL,
      sequence INTEGER NOT NULL, pay_date TEXT NOT NULL, crc INTEGER NOT NULL, text TEXT NOT NULL
    ) STRICT;
    CREATE UNIQUE INDEX entry_pages_in_order ON entry_pages (date, effective_date, member, sequence);
    CREATE INDEX entry_pages_by_account ON entry_pages (date, effective_date, member, account, sequence);

    ${TRIGGERS.join(';\n')}`,
  // What a power cut takes from them, they catch up from the log.
  synchronous: 'NORMAL',
  ifDamaged: 'Run `ajuste rebuild`.',
};

/** Covers a page's text and every column that it is read by. */
export function pageCrc(page: {
  date: string;
  effective_date: string;
  member: string;
  account: string;
  text: string;
  sequence?: number;
  pay_date?: string;
}): number {
  const { date, effective_date, member, account, sequence, pay_date } = page;
  return crc32(page.text, crc32([date, effective_date, member, account, sequence, pay_date].join('\t')));
}
