import { crc32 } from 'node:zlib';
import { accountsOf, entriesOf } from '@ajuste/book';
import type {
  AccountDay,
  CatalogRow,
  Checkpoint,
  EntryPage,
  Page,
  ProjectionReader,
  Run,
  Scope,
  SessionSummary,
} from '@ajuste/book';
import { compareText, type Entry, type Holder } from '@ajuste/positions';
import type { Connection, DatabaseFile } from '@ajuste/sqlite';
import { pageCrc } from './layout';

type Checked<Row> = Row & { readonly crc: number };

const IN_RUN = 'date = ? AND effective_date = ?';
/** Above any character that a stream's name has. */
const LAST_CHARACTER = '\u{10FFFF}';

/** Each page is fetched by its key with a query of its own, so no statement stays open while the caller works. */
export class SqliteReader implements ProjectionReader {
  constructor(
    protected readonly file: DatabaseFile,
    private readonly connection: () => Connection | undefined,
  ) {}

  async checkpoint(): Promise<Checkpoint | undefined> {
    const db = this.connection();
    if (!db) return undefined;
    const state = db.get<Checkpoint & { altered: string | null }>('SELECT book, position, digest, altered FROM state');
    if (!state) throw this.file.damaged('its checkpoint is gone');
    const { book, position, digest, altered } = state;
    if (altered !== null) throw this.file.damaged(`rows of ${altered} were edited or deleted`);
    return position ? { book, position, digest } : undefined;
  }

  async catalog(prefix: string, after = 0): Promise<CatalogRow[]> {
    const rows =
      prefix === ''
        ? this.connection()?.all<Checked<{ json: string }>>(
            'SELECT crc, json FROM catalog WHERE position > ? ORDER BY position',
            after,
          )
        : this.connection()?.all<Checked<{ json: string }>>(
            'SELECT crc, json FROM catalog INDEXED BY catalog_by_stream WHERE stream >= ? AND stream < ? AND position > ? ORDER BY position',
            prefix,
            prefix + LAST_CHARACTER,
            after,
          );
    return (rows ?? []).map((row) => this.#parsed<CatalogRow>(row));
  }

  async keyHashes(stream: string, after = 0): Promise<{ position: number; hashes: Uint32Array }[]> {
    const sql =
      'SELECT position, hashes_crc AS crc, hashes FROM catalog WHERE stream = ? AND position > ? ORDER BY position';
    const rows = this.connection()?.all<Checked<{ position: number; hashes: Buffer }>>(sql, stream, after) ?? [];
    return rows.map(({ position, crc, hashes: bytes }) => {
      if (crc32(bytes) !== crc) throw this.file.damaged(`the keys of record ${position} fail their checksum`);
      const hashes = new Uint32Array(bytes.length / Uint32Array.BYTES_PER_ELEMENT);
      for (let index = 0; index < hashes.length; index++)
        hashes[index] = bytes.readUInt32LE(index * Uint32Array.BYTES_PER_ELEMENT);
      return { position, hashes };
    });
  }

  async sessions({ from = '', to = '9999', last = -1 }: { from?: string; to?: string; last?: number } = {}): Promise<
    SessionSummary[]
  > {
    const sql = 'SELECT crc, json FROM sessions WHERE date BETWEEN ? AND ? ORDER BY date DESC LIMIT ?';
    const rows = this.connection()?.all<Checked<{ json: string }>>(sql, from, to, last) ?? [];
    return rows.reverse().map((row) => this.#parsed<SessionSummary>(row));
  }

  async *accounts(run: Run, { member: only, account }: Scope, from?: Holder): AsyncGenerator<AccountDay[]> {
    for (const member of this.#members('account_pages', run, only, from?.member)) {
      const key = [run.date, run.effective_date, member];
      const floor = member === from?.member ? from.account : '';
      const seek = `SELECT max(account) AS account FROM account_pages WHERE ${IN_RUN} AND member = ? AND account <= ?`;
      let start = this.connection()?.get<{ account: string | null }>(seek, ...key, account ?? floor)?.account ?? '';

      for (let comparison = '>='; ; comparison = '>') {
        const sql = `SELECT * FROM account_pages WHERE ${IN_RUN} AND member = ? AND account ${comparison} ? ORDER BY account LIMIT 1`;
        const page = this.#page<Page>(sql, ...key, start);
        if (!page) break;
        const rows = accountsOf(page, account).filter((row) => floor === '' || compareText(row.account, floor) >= 0);
        if (rows.length > 0) yield rows;
        if (account !== undefined) break;
        start = page.account;
      }
    }
  }

  async *entries(
    run: Run,
    scope: Scope & { ticker?: string },
    after?: { member: string; sequence: number },
  ): AsyncGenerator<Entry[]> {
    const { account, ticker } = scope;
    for (const member of this.#members('entry_pages', run, scope.member, after?.member)) {
      const key = [run.date, run.effective_date, member];
      const seen = member === after?.member ? after.sequence : 0;
      const lastPage = (where: string, order: string, bound: string | number): number => {
        const sql = `SELECT sequence FROM entry_pages WHERE ${IN_RUN} AND member = ? AND ${where} ORDER BY ${order} LIMIT 1`;
        return this.connection()?.get<{ sequence: number }>(sql, ...key, bound)?.sequence ?? 0;
      };
      // An account's entries may begin in the last page that starts with an earlier account.
      let next = Math.max(
        seen === 0 ? 0 : lastPage('sequence <= ?', 'sequence DESC', seen + 1),
        account === undefined ? 0 : lastPage('account < ?', 'account DESC, sequence DESC', account),
      );

      for (;;) {
        const sql = `SELECT * FROM entry_pages WHERE ${IN_RUN} AND member = ? AND sequence >= ? ORDER BY sequence LIMIT 1`;
        const page = this.#page<EntryPage>(sql, ...key, next);
        if (!page || (account !== undefined && compareText(page.account, account) > 0)) break;
        const found = entriesOf(page, account, ticker);
        const rows = page.sequence > seen ? found : found.filter(({ sequence }) => sequence > seen);
        if (rows.length > 0) yield rows;
        next = page.sequence + 1;
      }
    }
  }

  async *pages({ date, effective_date }: Run): AsyncGenerator<Page[]> {
    for (const [table, order] of [
      ['account_pages', 'account'],
      ['entry_pages', 'sequence'],
    ]) {
      const sql = `SELECT rowid FROM ${table} WHERE ${IN_RUN} ORDER BY member, ${order}`;
      for (const { rowid } of this.connection()?.all<{ rowid: number }>(sql, date, effective_date) ?? []) {
        const page = this.#page(`SELECT * FROM ${table} WHERE rowid = ?`, rowid);
        if (page) yield [page];
      }
    }
  }

  /** A run's members from `from` on, or just `only`. Each costs one seek. */
  *#members(table: string, run: Run, only: string | undefined, from = ''): Generator<string> {
    if (only !== undefined) {
      if (compareText(only, from) >= 0) yield only;
      return;
    }
    for (let [member, comparison] = [from, '>=']; ; comparison = '>') {
      const sql = `SELECT member FROM ${table} WHERE ${IN_RUN} AND member ${comparison} ? ORDER BY member LIMIT 1`;
      const row = this.connection()?.get<{ member: string }>(sql, run.date, run.effective_date, member);
      if (!row) return;
      yield (member = row.member);
    }
  }

  #page<Kind extends Page>(sql: string, ...values: (string | number)[]): Kind | undefined {
    const page = this.connection()?.get<Checked<Kind>>(sql, ...values);
    if (page && pageCrc(page) !== page.crc) throw this.file.damaged(`a page of ${page.date} fails its checksum`);
    return page;
  }

  #parsed<Row>({ crc, json }: Checked<{ json: string }>): Row {
    if (crc32(json) !== crc) throw this.file.damaged('a row fails its checksum');
    return JSON.parse(json) as Row;
  }
}
