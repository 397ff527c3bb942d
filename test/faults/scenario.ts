import { createHash } from 'node:crypto';
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openBook } from '@ajuste/library';
import Database from 'better-sqlite3';
import { afterAll, beforeAll, expect, onTestFinished, vi } from 'vitest';
import { all } from '../support/book';
import { ajuste, desk, startAjuste } from '../support/command';
import { temporaryFolder } from '../support/folders';

export const LAST_SESSION = '2025-01-07';

const LATE_TRADE = 'trade_id,date,member,account,ticker,side,quantity,price\n9,2024-12-27,BETA,7,DDIF26,sell,3,6.3\n';

export function copyOf(data) {
  const copy = join(temporaryFolder(), 'book');
  if (existsSync(data)) cpSync(data, copy, { recursive: true });
  return copy;
}

/**
 * The demo's made-up book, as a clean run leaves it at three stages: `early` is closed to 2025-01-02, `imported` also
 * has the files of three more sessions and a late trade, and `closed` has booked them. Ready when the tests start.
 */
export function scenario() {
  const folder = mkdtempSync(join(tmpdir(), 'ajuste-faults-'));
  const filesOf = (days) =>
    days.flatMap((day) => readdirSync(join(folder, day)).map((name) => join(folder, day, name)));
  const made = {
    exported: join(folder, 'export.jsonl'),
    /** A copy of a stage's book, or with no stage a place for a new one. */
    copy: (stage = 'none') => copyOf(join(folder, stage)),
  };

  beforeAll(async () => {
    const user = desk(folder);
    const keep = (stage) => cpSync(user.data, join(folder, stage), { recursive: true });
    user.ok('demo', '--keep', '.');
    keep('early');
    writeFileSync(join(folder, 'late.csv'), LATE_TRADE);
    made.earlyFiles = filesOf(['2024-12-27', '2024-12-30', '2025-01-02']);
    made.laterFiles = [...filesOf(['2025-01-03', '2025-01-06', LAST_SESSION]), join(folder, 'late.csv')];
    user.ok('import', ...made.laterFiles);
    keep('imported');
    user.ok('close', LAST_SESSION);
    keep('closed');
    user.ok('export', made.exported);
    made.ledger = await soundLedger(user.data);
    expect(made.ledger.filter(({ date, effective_date }) => date !== effective_date)).toHaveLength(3);
  });
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return made;
}

export const on = (data, ...args) => ajuste([...args, '--data', data]);

/** Opens the book in this process, which is quicker for looking at what a command left. */
export async function inspect(data, look) {
  const book = await openBook({ data, waitMs: 0 });
  try {
    return await look(book);
  } finally {
    await book.dispose();
  }
}

/** The ledger of a book that must verify. */
export function soundLedger(data) {
  return inspect(data, async (book) => {
    const ledger = await all(book.ledger());
    expect((await book.verify()).difference).toBeNull();
    return ledger;
  });
}

export function expectRefusal({ status, stderr }, message) {
  expect(status, stderr).toBe(1);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
}

/** Edits one of a book's files as someone with a database tool would. */
export function editDatabase(data, name, sql) {
  const db = new Database(join(data, name));
  db.function('sha256', (text) => createHash('sha256').update(text).digest('hex'));
  db.exec(sql);
  db.close();
}

const PROBE = { NODE_OPTIONS: `--import ${new URL('probe.js', import.meta.url).href}` };

/** Runs a command to its end, and gives each write that it made, such as `log.sqlite COMMIT`. */
export function writesOf(data, args) {
  const list = join(temporaryFolder(), 'writes');
  expect(ajuste([...args, '--data', data], { env: { ...PROBE, PROBE_LIST: list } }).status).toBe(0);
  return readFileSync(list, 'utf8').trimEnd().split('\n');
}

/** Starts a command that gets the signal just after the write with that index in `writesOf`. */
export function interrupted(data, args, index, signal) {
  const env = { ...PROBE, PROBE_AT: String(index + 1), PROBE_SIGNAL: signal };
  const running = startAjuste([...args, '--data', data], { env });
  onTestFinished(() => void running.child.kill('SIGKILL'));
  return running;
}

/** Holds a command still just after that write. `resume` lets it run to its end. */
export async function paused(data, args, index) {
  const { child, output, done } = interrupted(data, args, index, 'SIGSTOP');
  await vi.waitFor(() => expect(output.stderr).toContain('probe: SIGSTOP'), { timeout: 120_000 });
  return {
    pid: child.pid,
    resume() {
      // Repeated, as the first may come between the probe's message and its stop.
      const waking = setInterval(() => child.kill('SIGCONT'), 20);
      return done.finally(() => clearInterval(waking));
    },
  };
}
