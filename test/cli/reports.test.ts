import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { desk } from '../support/command';
import { describeWithShared, sharedPath } from '../support/shared';
import { cash, deskWithFiles, FILES, TRADES } from './files';

function closedBook() {
  const user = deskWithFiles();
  user.ok('run', ...Object.keys(FILES));
  return user;
}

const csv = (user, ...args) =>
  user
    .ok(...args, '--format', 'csv')
    .stdout.trimEnd()
    .split('\n');

test('positions, ledger and statement have their columns and filters', () => {
  const user = closedBook();
  expect(csv(user, 'positions', '--ticker', 'di1f29')).toEqual([
    'date,member,account,ticker,quantity,price',
    '2025-02-05,120,0047,DI1F29,-10,59100.00',
  ]);
  expect(user.ok('positions').stdout).toContain('short PU, bought rate');
  expect(csv(user, 'ledger', '--date', '2025-02-04')).toEqual([
    'entry_id,date,effective_date,pay_date,member,account,ticker,kind,quantity,price,reference_price,amount,' +
      'counterparty,trade_id,day_trade_quantity,fee,reverses,sequence,note',
    '20250204.120.0047.DI1F29.carry,2025-02-04,2025-02-04,2025-02-05,120,0047,DI1F29,carry_adjustment,-10,' +
      '59000.00,59102.91,1029.10,clearing_house,,,,,2,',
  ]);
  expect(user.rows('statement', '--from', '2025-02-04', '--to', '2025-02-04', '--by', 'account')).toEqual([
    { ...cash('2025-02-05', '1029.10'), account: '0047' },
  ]);
  expect(user.rows('ledger', '--account', '47')).toEqual([]);
  expect(user.rows('positions', '--member', '121')).toEqual([]);
  expect(user.run('ledger', '--ticker', 'DI1')).toMatchObject({ status: 1, stdout: '' });
});

test.each(['statement', 'ledger'])('an empty %s says so when its day has no close', (report) => {
  const user = closedBook();
  const warning = (...period) => user.ok(report, ...period).stderr;
  expect(warning('--date', '2025-02-06')).toContain('no close of 2025-02-06. Its last close is 2025-02-05.');
  expect(warning('--date', '2025-02-02')).toContain('no close of 2025-02-02');
  expect(warning('--from', '2025-02-06')).toContain('no close from 2025-02-06 on');
  expect(warning('--from', '2025-02-02')).toBe('');
  expect(warning('--date', '2025-02-04', '--member', '121')).toBe('');
});

test('explain gives the inputs with their files, and each rounding', () => {
  const user = closedBook();
  const { stdout } = user.ok('explain', '20250204.120.0047.DI1F29.carry');
  expect(stdout).toMatch(/DI\(2025-02-03\) +13.15 +fact \d+, rates.csv line 2/);
  expect(stdout).toMatch(/= 1.0004903\d+, t7: cut toward zero at 7 decimals: 1.0004903\n/);
  expect(stdout).toContain('Amount: R$ 1029.10');
  expect(user.rows('explain', '20250204.120.0047.DI1F29.carry')).toMatchObject([{ entry: { amount: '1029.10' } }]);
  expect(user.run('explain', 'nonsense')).toMatchObject({ status: 1, stderr: expect.stringContaining('nonsense') });
});

test('margin and alerts show a shortfall', () => {
  const user = closedBook();
  const margin = { type: 'MarginSet', contract: 'DI1', from: '2025-02-03', per_contract: '900' };
  user.ok('import', user.write('margin.jsonl', margin));
  expect(user.rows('margin')).toMatchObject([{ date: '2025-02-05', required: '9000.00', call: '9000.00' }]);
  expect(user.rows('alerts', '--date', '2025-02-05', '--member', '120')).toMatchObject([
    { account: '0047', message: expect.stringContaining('9000.00') },
  ]);
});

test('show sorts, pads decimals, and gives files that import takes as repeats', () => {
  const user = deskWithFiles();
  const rates = ['2025-02-04,PTAX,5.8', '2025-02-04,DI,13.1', '2025-01,IPCA,7111.8', '2024-12-30,DI,12.155'];
  const prices = [
    '2025-02-04,DI1F26,88000,',
    '2025-02-03,IAPH25,7200.5,',
    '2025-02-03,DI1F26,,14.9',
    '2025-02-03,DI1N25,95000.1,',
  ];
  user.ok(
    'import',
    user.write('t.csv', TRADES, '2,2025-02-04,1,1,D12N25C001400,sell,1,30', '1,2025-02-03,1,1,DI1F29,buy,1,14.8'),
    user.write('r.csv', 'date,index,value', ...rates),
    user.write('p.csv', 'date,ticker,price,rate', ...prices),
  );
  const shown = Object.fromEntries(['trades', 'rates', 'prices'].map((name) => [name, csv(user, 'show', name)]));
  const rows = (name) => shown[name].slice(1).map((line) => line.replace(/,+$/, ''));
  expect(rows('trades')).toEqual([
    '1,2025-02-03,1,1,DI1F29,buy,1,14.800',
    '2,2025-02-04,1,1,D12N25C001400,sell,1,30.00',
  ]);
  expect(rows('rates')).toEqual([
    '2024-12-30,DI,12.155',
    '2025-01,IPCA,7111.80',
    '2025-02-04,DI,13.10',
    '2025-02-04,PTAX,5.8000',
  ]);
  expect(rows('prices')).toEqual([
    '2025-02-03,DI1N25,95000.10',
    '2025-02-03,DI1F26,,14.900',
    '2025-02-03,IAPH25,7200.500',
    '2025-02-04,DI1F26,88000.00',
  ]);
  const again = user.rows(
    'import',
    ...Object.entries(shown).map(([name, lines]) => user.write(`${name}.csv`, ...lines)),
  );
  expect(again.map((file) => [file.new, file.repeats])).toEqual([
    [0, 2],
    [0, 4],
    [0, 4],
  ]);
  expect(user.rows('show', 'rates', '--index', 'ptax')).toHaveLength(1);
  expect(user.run('show', 'rates', '--index', 'SELIC').status).toBe(1);
});

describe('a folder with no book', () => {
  test.each(['positions', 'ledger', 'statement', 'show trades', 'margin', 'alerts'])(
    'gives an empty %s, and says why',
    (name) => {
      const user = desk();
      const { stdout, stderr } = user.ok(...name.split(' '), '--format', 'json');
      expect(stdout).toBe('[]\n');
      expect(stderr).toContain('There is no book at ./ajuste-data');
      expect(readdirSync(user.folder)).toEqual([]);
    },
  );

  test.each(['verify', 'rebuild', 'export book.jsonl', 'close 2025-02-03'])('fails %s', (command) => {
    const user = desk();
    expect(user.run(...command.split(' '))).toMatchObject({ status: 1, stderr: expect.stringContaining('no book') });
    expect(readdirSync(user.folder)).toEqual([]);
  });
});

describe('reconcile', () => {
  const HEADER = 'date,ticker,previous_price,price,adjustment_per_contract';

  test('counts, lists what differs, and fails only then', () => {
    const user = closedBook();
    const right = user.write('right.csv', HEADER, '2025-02-04,DI1F29,59102.91,59000.00,-102.91');
    const wrong = user.write('wrong.csv', HEADER, '2025-02-05,DI1F29,59028.94,59100.00,71.07');
    expect(user.ok('reconcile', right).stdout).toMatch(/^right.csv: \d match, 0 differs, 0 unchecked\n$/);
    expect(user.rows('reconcile', right, '--all').map(({ field }) => field)).toContain('adjustment_per_contract');

    const { status, stdout, stderr } = user.run('reconcile', right, wrong, '--format', 'csv');
    expect(status).toBe(1);
    expect(stdout).toBe(
      'date,ticker,field,published,computed,status,note\n2025-02-05,DI1F29,previous_price,59028.94,59028.93,differs,\n',
    );
    expect(stderr).toMatch(/wrong.csv: \d match, 1 differs, 0 unchecked/);
  });

  test('does not pass when nothing could be checked', () => {
    const user = closedBook();
    const { status, stderr } = user.run(
      'reconcile',
      user.write('far.csv', HEADER, '2025-03-12,DI1F29,59102.91,59000.00,-102.91'),
    );
    expect(status).toBe(1);
    expect(stderr).toContain('Nothing in far.csv could be checked');
  });
});

describeWithShared("B3's position file", () => {
  test('opens a book, and then shows a break in quantity by account', () => {
    const user = deskWithFiles();
    const file = sharedPath('samples/b3-imbarq/IMBARQ006_2022-04-05_cut.txt');
    user.ok('import', file);
    const position = { date: '2022-04-05', member: '935', account: '99', ticker: 'DI1N22' };
    const fewer = { type: 'PositionOpened', ...position, quantity: 990, revise: true, reason: 'to make a break' };
    user.ok('import', user.write('fewer.jsonl', fewer));
    user.ok('close', '2022-04-05');
    const { status, stdout } = user.run('reconcile', file, '--format', 'json');
    expect(status).toBe(1);
    expect(JSON.parse(stdout)).toMatchObject([{ ...position, published: '1000', computed: '990', status: 'differs' }]);
  });
});
