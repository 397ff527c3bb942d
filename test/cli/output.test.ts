import { spawnSync } from 'node:child_process';
import { lstatSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import readXlsx from 'read-excel-file/node';
import { expect, test } from 'vitest';
import { CLI, environment } from '../support/command';
import { deskWithFiles, TRADES } from './files';

const read = (user, name) => readFileSync(join(user.folder, name), 'utf8');

test('--output takes its format from the name, unless --format gives one', async () => {
  const user = deskWithFiles();
  user.ok('run', 'trades.csv', 'prices.csv', '--output', 'cash.csv');
  expect(read(user, 'cash.csv')).toContain('2025-02-04,120,clearing_house,-5453.20\n');
  expect(user.ok('statement', '--output', 'cash.csv', '--format', 'csv-br').stdout).toBe('');
  expect(read(user, 'cash.csv')).toContain('04/02/2025;120;clearing_house;-5453,20\r\n');
  user.ok('statement', '--output', 'cash.xlsx');
  const [{ data }] = await readXlsx(join(user.folder, 'cash.xlsx'));
  expect(data[1]).toEqual([new Date('2025-02-04T00:00:00Z'), '120', 'clearing_house', -5453.2]);
  user.ok('status', '--output', 'status.txt');
  expect(read(user, 'status.txt')).toMatch(/^Last close: +2025-02-03\n/);
});

test('a report that fails leaves the old file, and no other', () => {
  const user = deskWithFiles();
  user.ok('run', 'trades.csv', 'prices.csv');
  user.write('old.csv', 'yesterday');
  const before = readdirSync(user.folder);
  expect(user.run('positions', '--date', '2025-03-12', '--output', 'old.csv').status).toBe(1);
  expect(user.run('positions', '--output', 'absent/new.csv')).toMatchObject({
    status: 1,
    stderr: 'Cannot write absent/new.csv: no such file or directory\n',
  });
  expect(read(user, 'old.csv')).toBe('yesterday\n');
  expect(readdirSync(user.folder)).toEqual(before);
});

test("output goes through a link, and never over the book's own files", () => {
  const user = deskWithFiles();
  user.ok('run', 'trades.csv', 'prices.csv');
  symlinkSync(user.write('target.csv', 'old'), join(user.folder, 'link.csv'));
  user.ok('statement', '--output', 'link.csv');
  expect(lstatSync(join(user.folder, 'link.csv')).isSymbolicLink()).toBe(true);
  expect(read(user, 'target.csv')).toContain('-5453.20');

  for (const name of readdirSync(user.data)) expect(user.run('export', join(user.data, name)).status, name).toBe(1);
  user.ok('verify');
});

test('no control character reaches the terminal', () => {
  const user = deskWithFiles();
  const account = 'a\u001b[2J\u009b\u0007\nb';
  const trade = { trade_id: '1\r2', date: '2025-02-03', member: '120', account, ticker: 'DI1F29', side: 'buy' };
  const file = user.write('\u001b[31m.jsonl', { type: 'TradeExecuted', ...trade, quantity: 1, price: '14.8' });
  const outputs = [user.ok('run', file, 'prices.csv', '--reason', account, '--by', account)];
  const [entry] = user.rows('ledger');
  expect(entry.account).toBe(account);
  outputs.push(
    user.ok('ledger'),
    user.ok('explain', entry.entry_id),
    user.ok('history', '--member', '120', '--account', account, '--ticker', 'DI1F29'),
    user.run('import', 'no\u001b[2Jfile'),
    user.run('close', '\u001b[2J'),
  );
  for (const { stdout, stderr } of outputs) {
    expect(stdout + stderr).toContain('\\u001b');
    expect(stdout + stderr).not.toMatch(/(?!\n)\p{Control}/u);
  }
});

test('a closed pipe ends quietly', () => {
  const user = deskWithFiles();
  const trades = Array.from({ length: 20_000 }, (_, id) => `${id},2025-02-03,120,${id},DI1F29,buy,1,14.8`);
  expect(user.ok('run', user.write('many.csv', TRADES, ...trades), 'prices.csv').stderr).toBe('');
  for (const command of ['ledger', 'show trades --format csv', 'export -']) {
    const script = `"$0" "$1" ${command} | head -c 10`;
    const options = { cwd: user.folder, env: environment(), encoding: 'utf8' };
    const { status, stdout, stderr } = spawnSync(
      'bash',
      ['-o', 'pipefail', '-c', script, process.execPath, CLI],
      options,
    );
    expect({ status, length: stdout.length, stderr }, command).toEqual({ status: 0, length: 10, stderr: '' });
  }
});
