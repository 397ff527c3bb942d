import { copyFileSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { copyOf, editDatabase, expectRefusal, inspect, on, scenario, soundLedger } from './scenario';

const made = scenario();

const [LOG, PROJECTIONS] = ['log.sqlite', 'projections.sqlite'];

function expectFinding(result, finding) {
  expect(result).toMatchObject({ status: 1, stdout: expect.stringMatching(finding), stderr: '' });
}

function replaceBytes(path, from, to) {
  const text = readFileSync(path, 'latin1');
  expect(text).toContain(from);
  writeFileSync(path, text.replaceAll(from, to), 'latin1');
}

describe('projections', () => {
  const sql = (statement) => (data) => editDatabase(data, PROJECTIONS, statement);

  test.each([
    ['with an amount edited', sql("UPDATE entry_pages SET text = replace(text, '-39.00', '-93.00')")],
    ['with a day of entries removed', sql("DELETE FROM entry_pages WHERE date = '2025-01-02'")],
    ['with the snapshot of positions dropped', sql('DROP TABLE account_pages')],
    ['with a byte changed on the disk', (data) => replaceBytes(join(data, PROJECTIONS), '\t-39.00\t', '\t-38.00\t')],
    ['cut short', (data) => truncateSync(join(data, PROJECTIONS), 20_000)],
    ['overwritten', (data) => writeFileSync(join(data, PROJECTIONS), 'not a database'.repeat(1000))],
    ['deleted', (data) => rmSync(join(data, PROJECTIONS))],
  ])('%s are noticed, never give a wrong figure, and are mended by rebuild', async (_, damage) => {
    const data = made.copy('closed');
    damage(data);
    expectFinding(on(data, 'verify'), /rebuild/);

    const read = on(copyOf(data), 'ledger', '--format', 'json');
    if (read.status === 0) expect(JSON.parse(read.stdout)).toEqual(made.ledger);
    else expectRefusal(read, /ajuste rebuild/);

    expect(on(data, 'rebuild').status).toBe(0);
    expect(await soundLedger(data)).toEqual(made.ledger);
  });

  test('from an older backup catch up with the log', () => {
    const data = made.copy('closed');
    copyFileSync(join(made.copy('early'), PROJECTIONS), join(data, PROJECTIONS));
    expect(JSON.parse(on(data, 'ledger', '--format', 'json').stdout)).toEqual(made.ledger);
  });
});

describe('the log', () => {
  const TRADE = `type = 'TradeExecuted' AND body LIKE '%"201"%'`;
  const EDIT = `UPDATE records SET body = replace(body, '"14.85"', '"14.95"') WHERE ${TRADE}`;

  function tampered(statements) {
    const data = made.copy('closed');
    editDatabase(data, LOG, `DROP TRIGGER records_stay; DROP TRIGGER records_remain; ${statements}`);
    return data;
  }

  test('does not let a database tool change it by accident', () => {
    expect(() => editDatabase(made.copy('closed'), LOG, EDIT)).toThrow('append-only');
  });

  test.each([
    ['edited', EDIT],
    ['edited, with its digest made anew', `${EDIT}; UPDATE records SET digest = sha256(body) WHERE ${TRADE}`],
    ['given another sender', `UPDATE records SET body = replace(body, '"by":"', '"by":"not ') WHERE ${TRADE}`],
    ['removed', `DELETE FROM records WHERE ${TRADE}`],
    [
      'moved',
      `UPDATE records SET position = -position WHERE position - (SELECT position FROM records WHERE ${TRADE}) IN (0, 1);
       UPDATE records SET position = (SELECT -sum(position) FROM records WHERE position < 0) + position WHERE position < 0`,
    ],
  ])('with a trade %s: verify names its session, and rebuild and export refuse', (_, statements) => {
    const data = tampered(statements);
    expectFinding(on(data, 'verify'), /^Verification failed at the session of 2024-12-30/);
    expectRefusal(on(data, 'rebuild'), /record \d+/i);
    expectRefusal(on(data, 'export', `${data}.jsonl`), /record \d+/i);
  });

  test('cut after a close is exposed by the projections, and without them by a digest kept elsewhere', async () => {
    const { digest, records } = await inspect(made.copy('closed'), (book) => book.head());
    const early = await inspect(made.copy('early'), (book) => book.head());
    const data = tampered(`DELETE FROM records WHERE position = ${records}`);
    expectFinding(on(data, 'verify'), /session of 2025-01-07/);

    rmSync(join(data, PROJECTIONS));
    expect(on(data, 'rebuild').status).toBe(0);
    expect(on(data, 'verify', '--digest', early.digest).status).toBe(0);
    expectFinding(on(data, 'verify', '--digest', digest), /rewritten or cut/);
  });
});

describe('an export', () => {
  const lines = (change) => (text) => `${change(text.trimEnd().split('\n')).join('\n')}\n`;

  test.each([
    ['with a price altered', (text) => text.replace('"14.85"', '"14.95"'), /line \d+: record \d+ was altered/],
    ['with a fact taken out', lines((all) => all.toSpliced(3, 1)), /line 4/],
    ['cut within a line', (text) => text.slice(0, -40), /cut/],
    ['cut after a whole record', lines((all) => all.slice(0, -2)), /cut short/],
    ['of a newer format', (text) => text.replace('"format":1', '"format":2'), /format 2.*upgrade/i],
  ])('%s is refused, and leaves the book empty', async (_, change, message) => {
    const data = made.copy();
    writeFileSync(`${data}.jsonl`, change(readFileSync(made.exported, 'utf8')));
    expectRefusal(on(data, 'restore', `${data}.jsonl`), message);
    expect(await inspect(data, (book) => book.head())).toMatchObject({ records: 0 });
  });

  test('is not restored over a book', async () => {
    const data = made.copy('early');
    const before = await soundLedger(data);
    expectRefusal(on(data, 'restore', made.exported), /not empty/);
    expect(await soundLedger(data)).toEqual(before);
  });
});

test.each([LOG, PROJECTIONS])('a %s of a newer format is refused untouched', (name) => {
  const data = made.copy('imported');
  editDatabase(data, name, 'PRAGMA user_version = 2');
  const bytes = () => [LOG, PROJECTIONS].map((file) => readFileSync(join(data, file), 'hex'));
  const before = bytes();
  for (const args of [['ledger'], ['run', ...made.laterFiles], ['rebuild']]) {
    expectRefusal(on(data, ...args), /format 2.*upgrade/);
  }
  expect(bytes()).toEqual(before);
});
