import { existsSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ajuste } from '../support/command';
import { cash, deskWithFiles, TRADES } from './files';

const POSITION = ['--member', '120', '--account', '0047', '--ticker', 'DI1F29'];

describe('import', () => {
  test('counts new facts, repeats and skipped rows for each file', () => {
    const user = deskWithFiles();
    const mixed = user.write('mixed.csv', 'date,ticker,price', '2025-02-03,DI1F29,59073.950', '2025-02-03,DOLH25,5850');
    expect(user.ok('import', 'trades.csv', 'prices.csv').stdout).toBe(
      'trades.csv: 1 new, 0 repeats\nprices.csv: 1 new, 0 repeats\n',
    );
    expect(user.rows('import', mixed)).toEqual([
      { file: 'mixed.csv', new: 0, repeats: 1, revised: 0, cancelled: 0, skipped: 1 },
    ]);
  });

  test('lists every bad line, and takes none of the files', () => {
    const user = deskWithFiles();
    const bad = user.write(
      'bad.csv',
      TRADES,
      '2,2025-02-03,120,0047,DI1F29,buy,0,14.8',
      '3,2025-02-03,120,0047,DI1F29,buy,1,14.8',
      '4,2025-02-01,120,0047,DI1F29,buy,1,14.8',
      '5,2025-02-03,120,0047,PETR4,buy,1,14.8',
    );
    const { status, stdout, stderr } = user.run('import', 'trades.csv', bad);
    expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
    expect(stderr.match(/bad\.csv, line \d, \w+/g).sort()).toEqual([
      'bad.csv, line 2, quantity',
      'bad.csv, line 4, date',
      'bad.csv, line 5, ticker',
    ]);
    expect(user.rows('show', 'trades')).toEqual([]);
  });

  test.each(['import', 'run', 'reconcile', 'restore'])('%s names a file that is not there', (command) => {
    const user = deskWithFiles();
    const { status, stderr } = user.run(command, 'absent.csv');
    expect(status).toBe(1);
    expect(stderr).toContain('absent.csv');
    expect(stderr).not.toMatch(/^\s+at /m);
  });

  test('passes on how to read a file', () => {
    const user = deskWithFiles();
    const file = user.write('own.csv', 'trade_id,date,ticker,side,Lote,price', '1,03/02/2025,DI1F29,buy,10,14.8');
    user.ok('import', file, '--member', '120', '--account', '7', '--column', 'quantity=Lote', '--date-order', 'dmy');
    expect(user.rows('show', 'trades')).toMatchObject([
      { date: '2025-02-03', member: '120', account: '7', quantity: 10 },
    ]);
  });

  test('keeps the book where AJUSTE_DATA says, unless --data says otherwise', () => {
    const { folder } = deskWithFiles();
    const books = () => ['by-variable', 'by-flag', 'ajuste-data'].filter((name) => existsSync(join(folder, name)));
    ajuste(['import', 'trades.csv', '--data', 'by-flag'], { cwd: folder, env: { AJUSTE_DATA: 'by-variable' } });
    expect(books()).toEqual(['by-flag']);
    ajuste(['import', 'trades.csv'], { cwd: folder, env: { AJUSTE_DATA: 'by-variable' } });
    expect(books()).toEqual(['by-variable', 'by-flag']);
    ajuste(['import', 'trades.csv'], { cwd: folder, env: { AJUSTE_DATA: '', AJUSTE_LOG_URL: '' } });
    expect(books()).toHaveLength(3);
  });
});

describe('close', () => {
  test('a dry run shows the statement and keeps nothing; closing twice changes nothing', () => {
    const user = deskWithFiles();
    user.ok('import', 'trades.csv', 'prices.csv');
    expect(user.rows('close', '2025-02-03', '--dry-run')).toEqual([cash('2025-02-04', '-5453.20')]);
    expect(user.rows('ledger')).toEqual([]);
    expect(user.ok('close', '2025-02-03').stdout).toContain('Closed 2025-02-03: 1 entry.');
    expect(user.ok('close', '2025-02-03').stdout).toBe('Nothing to close: the last close is 2025-02-03.\n');
    expect(user.rows('statement')).toEqual([cash('2025-02-04', '-5453.20')]);
  });

  test('stops before a session that lacks inputs, and lists them all with where they are published', () => {
    const user = deskWithFiles();
    user.ok('import', 'trades.csv', 'prices.csv');
    const { status, stdout, stderr } = user.run('close', '2025-02-05', '--format', 'json');
    expect(status).toBe(1);
    expect(JSON.parse(stdout)).toEqual([cash('2025-02-04', '-5453.20')]);
    expect(stderr).toContain('Cannot close 2025-02-04');
    expect(stderr).toMatch(/DI of 2025-02-03\n +where: .*central bank/i);
    expect(stderr).toMatch(/settlement price of DI1F29 on 2025-02-04\n +where: .*B3/);

    const [state] = user.rows('status');
    expect(state).toMatchObject({ last_close: '2025-02-03', next_session: '2025-02-04', objections: [] });
    expect(state.missing.map(({ input }) => input).sort()).toEqual(['DI', 'price']);
  });

  test('prints the line that withdraws a fact that cannot be booked', () => {
    const user = deskWithFiles();
    const from = { from_member: '120', from_account: '0047', to_member: '120', to_account: '9' };
    const transfer = { date: '2025-02-03', transfer_id: 'a "b"', ticker: 'DI1F29', quantity: -11, ...from };
    const { status, stderr } = user.run(
      'run',
      'trades.csv',
      'prices.csv',
      user.write('transfer.jsonl', { type: 'PositionTransferred', ...transfer }),
    );
    expect(status).toBe(1);
    expect(stderr).toContain('transfer.jsonl line 1');
    const withdrawal = user.write('withdraw.jsonl', /\{.*\}/.exec(stderr)[0]);
    expect(user.rows('run', withdrawal)).toEqual([cash('2025-02-04', '-5453.20')]);
  });

  test('refuses a future date without --allow-future', () => {
    const user = deskWithFiles();
    const trade = user.write('t.csv', TRADES, '1,2098-02-03,120,0047,DI1F99,buy,1,14.8');
    user.ok('import', trade, user.write('p.csv', 'date,ticker,rate', '2098-02-03,DI1F99,14.8'));
    expect(user.run('close', '2098-02-03')).toMatchObject({ status: 1, stderr: expect.stringContaining('allow') });
    expect(user.rows('close', '2098-02-03', '--allow-future')).toEqual([cash('2098-02-04', '0.00')]);
  });
});

describe('run', () => {
  test('gives a program the statement alone, of the sessions that it closed, and the same again on a repeat', () => {
    const user = deskWithFiles();
    user.ok('run', 'prices.csv', 'trades.csv');
    const header = 'pay_date,member,counterparty,amount\n';
    const last = '2025-02-06,120,clearing_house,-710.70\n';
    const files = ['prices-5.csv', 'rates.csv', 'prices-4.csv', '--format', 'csv'];

    const first = user.ok('run', ...files);
    expect(first.stdout).toBe(`${header}2025-02-05,120,clearing_house,1029.10\n${last}`);
    expect(first.stderr).toContain('rates.csv: 2 new, 0 repeats');
    const again = user.ok('run', ...files);
    expect(again.stdout).toBe(header + last);
    expect(again.stderr).toContain('the last close, 2025-02-05, again');
  });

  test('goes on from where it stopped once the missing file comes', () => {
    const user = deskWithFiles();
    expect(user.run('run', 'trades.csv', 'prices.csv', 'prices-4.csv').status).toBe(1);
    expect(user.rows('run', 'rates.csv')).toEqual([cash('2025-02-05', '1029.10')]);
  });

  test('does not let a forgotten price file pass unnoticed', () => {
    const user = deskWithFiles();
    const first = user.run('run', 'trades.csv');
    expect(first.status).toBe(1);
    expect(first.stderr).toContain('settlement price of DI1F29 on 2025-02-03');
    user.ok('run', 'prices.csv');
    const next = user.write('next.csv', TRADES, '2,2025-02-04,120,0047,DI1F29,buy,1,14.8');
    expect(user.ok('run', next).stderr).toContain('the trades of 2025-02-04 wait');
  });
});

test('a wrong trade is previewed, revised, booked by the next close and explained', () => {
  const user = deskWithFiles();
  user.ok('run', 'trades.csv', 'prices.csv', 'prices-4.csv', 'rates.csv');
  const fix = user.write('fix.csv', TRADES, '1,2025-02-03,120,0047,DI1F29,buy,1,14.8');
  const revise = ['import', fix, '--revise', '--reason', 'one, not ten'];

  expect(user.run('import', fix)).toMatchObject({ status: 1, stderr: expect.stringMatching(/\b10\b[^]*--revise/) });
  // Nine contracts fewer: 9 x (545.32 - 102.91).
  expect(user.rows(...revise, '--dry-run')).toEqual([
    { member: '120', account: '0047', entries: 4, amount: '3981.69' },
  ]);
  expect(user.ok(...revise, '--by', 'desk 2').stdout).toBe(
    'fix.csv: 1 new (1 revision), 0 repeats\n1 fact is about closed sessions, and will be booked by the next close.\n',
  );
  expect(user.rows('run', 'prices-5.csv')).toEqual([cash('2025-02-06', '3910.62')]);

  const held = (...args) => user.rows('positions', '--date', '2025-02-03', ...args).map(({ quantity }) => quantity);
  expect([held(), held('--as-of', '2025-02-04')]).toEqual([[-1], [-10]]);

  const [reversal] = user.rows('ledger', '--date', '2025-02-05', '--effective-date', '2025-02-03');
  expect(reversal).toMatchObject({ amount: '5453.20', reverses: '20250203.120.0047.DI1F29.buy.1' });
  expect(user.ok('explain', reversal.entry_id).stdout).toMatch(/Corrected because of\n.*revised.*\n.*one, not ten/);

  const facts = user.rows('history', ...POSITION).filter(({ fact_id }) => fact_id);
  expect(facts).toMatchObject([
    { type: 'TradeExecuted', by: userInfo().username, file: 'trades.csv', line: 2, reason: null },
    { type: 'TradeExecuted', by: 'desk 2', file: 'fix.csv', line: 2, reason: 'one, not ten' },
  ]);
  expect(user.ok('history', ...POSITION).stdout).toMatch(/desk 2[^]*trade_adjustment \(reversal\) +10 +5453.20/);
});

test('a revision that changes the key of a trade is warned of, as it adds a trade', () => {
  const user = deskWithFiles();
  user.ok('import', 'trades.csv');
  const warning = (...rows) =>
    user.ok('import', user.write('fix.csv', `${TRADES},status`, ...rows), '--revise', '--reason', 'wrong', '--dry-run')
      .stderr;
  const sold = '1,2025-02-03,120,0047,DI1F29,sell,10,14.8,';
  expect(warning(sold)).toMatch(/fix.csv: 1 fact revises nothing[^]*status cancelled/);
  expect(warning(sold, '1,2025-02-03,120,0047,DI1F29,buy,10,14.8,cancelled')).toBe('');
  expect(warning('1,2025-02-03,120,0047,DI1F29,buy,1,14.8,')).toBe('');
});
