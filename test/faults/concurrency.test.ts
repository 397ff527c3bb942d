import { describe, expect, test } from 'vitest';
import { startAjuste } from '../support/command';
import { expectRefusal, inspect, LAST_SESSION, on, paused, scenario, soundLedger, writesOf } from './scenario';

const made = scenario();

const CLOSE = ['close', LAST_SESSION];
const start = (data, ...args) => startAjuste([...args, '--data', data]).done;
const rows = (result) => {
  expect(result.status, result.stderr).toBe(0);
  return JSON.parse(result.stdout);
};
const upTo = (last) => made.ledger.filter(({ date }) => date <= last);

describe('two writers', () => {
  test('the second is told who holds the book, or waits its turn', async () => {
    const data = made.copy('imported');
    const first = await paused(data, [...CLOSE, '--by', 'night shift'], 3);
    const waiting = start(data, ...CLOSE);
    expectRefusal(on(data, ...CLOSE, '--wait', '1'), `a close by night shift (process ${first.pid})`);

    expect((await first.resume()).stdout).toContain('Closed 3 sessions');
    expect(await waiting).toMatchObject({ status: 0, stdout: expect.stringContaining('Nothing to close') });
    expect(await soundLedger(data)).toEqual(made.ledger);
  });

  test('imports that race to make one book double nothing and lose nothing', async () => {
    const data = made.copy();
    const files = made.earlyFiles;
    const shares = [files, files.toReversed(), files.slice(0, 4), files.slice(4)];
    const reports = await Promise.all(shares.map((share) => start(data, 'import', ...share, '--format', 'json')));
    expect(reports.flatMap(rows).reduce((sum, file) => sum + file.new, 0)).toBe(42);
    expect(await inspect(data, (book) => book.verify())).toMatchObject({ ok: true, facts: 42 });
  });

  test('daily runs that race book each session once', async () => {
    const data = made.copy('early');
    const runs = await Promise.all([1, 2, 3].map(() => start(data, 'run', ...made.laterFiles)));
    for (const { status, stderr } of runs) expect(status, stderr).toBe(0);
    expect(await soundLedger(data)).toEqual(made.ledger);
  });
});

describe('a reader during a close', () => {
  const LEDGER = ['ledger', '--format', 'json'];

  test('sees all of a session or none of it, and does not wait', async () => {
    const writes = writesOf(made.copy('imported'), CLOSE);
    const committed = writes.indexOf('projections.sqlite COMMIT');
    const moments = [
      [writes.indexOf('log.sqlite COMMIT') - 1, '2025-01-02'],
      [committed, '2025-01-03'],
      [writes.indexOf('projections.sqlite INSERT INTO entry_pages', committed), '2025-01-03'],
    ];
    for (const [index, lastClose] of moments) {
      const data = made.copy('imported');
      const closing = await paused(data, CLOSE, index);
      expect(rows(on(data, ...LEDGER, '--wait', '0')), writes[index]).toEqual(upTo(lastClose));
      expect((await closing.resume()).status).toBe(0);
    }
  });

  test("between the log's commit and that of the projections, sees whole sessions too", async () => {
    const data = made.copy('imported');
    const closing = await paused(data, CLOSE, writesOf(made.copy('imported'), CLOSE).indexOf('log.sqlite COMMIT'));
    const reading = start(data, ...LEDGER);

    // An export reads the log alone, and so already has the session.
    const file = `${data}.jsonl`;
    expect(on(data, 'export', file).status).toBe(0);
    const restored = made.copy();
    expect(on(restored, 'restore', file).status).toBe(0);
    expect(await soundLedger(restored)).toEqual(upTo('2025-01-03'));

    await closing.resume();
    const seen = rows(await reading);
    expect(seen).toEqual(upTo(seen.at(-1).date));
  });
});
