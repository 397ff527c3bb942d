import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { desk } from '../support/command';
import { describeWithShared, sharedPath } from '../support/shared';
import { imbarq, imbarqPosition, priceReport, tradeByTrade, TRADES_HEADER } from './made-up';

function deskWith(files) {
  const place = desk();
  for (const [name, content] of Object.entries(files)) writeFileSync(join(place.folder, name), content);
  return place;
}

test('one price from two sources is a repeat, and two prices name both files', () => {
  const { ok, run } = deskWith({
    'report.xml': priceReport([{ price: '90345.50' }]),
    'same.csv': 'Data;Ativo;Preço\n23/04/2021;DI1F23;90.345,5',
    'other.csv': 'date,ticker,price\n2021-04-23,DI1F23,90345.6',
  });
  const { status, stderr } = run('import', 'report.xml', 'other.csv');
  expect(status).toBe(1);
  expect(stderr).toMatch(/other\.csv.*report\.xml/s);
  expect(ok('import', 'report.xml', 'same.csv').stdout).toContain('same.csv: 0 new, 1 repeat');
});

test("a trade that B3's file cancels stays cancelled, however often it is imported", () => {
  const trade = (action, id) => `2025-08-29;DI1F27;${action};14,890;50;090000017;${id};1;2025-08-29;114;3`;
  const { ok, rows } = deskWith({ 'trades.txt': tradeByTrade(trade(0, 10), trade(0, 20), trade(2, 10)) });
  ok('import', 'trades.txt');
  expect(ok('import', 'trades.txt').stdout).toContain(': 0 new');
  expect(rows('show', 'trades').map(({ trade_id, member }) => `${trade_id} ${member}`)).toEqual(['20 114', '20 3']);
});

test('an IMBARQ shows the breaks in quantity and cash of each account', () => {
  // At 12% for 60 business days the PU is 97337.78. Settled 10 points up, 30 short contracts lose R$ 300.
  const trade = (account) => `${account},2022-04-05,935,${account},DI1N22,buy,30,12`;
  const { ok, run } = deskWith({
    'trades.csv': [TRADES_HEADER, trade('7'), trade('8')].join('\n'),
    'prices.csv': 'date,ticker,price\n2022-04-05,DI1N22,97347.78',
    imbarq: imbarq(
      imbarqPosition({ account: '7', cash: 'D00000000000000030000' }),
      imbarqPosition({ account: '8', quantity: 35, cash: 'D00000000000000035000' }),
    ),
  });
  ok('run', 'trades.csv', 'prices.csv');
  const { status, stdout } = run('reconcile', 'imbarq', '--format', 'json');
  expect(status).toBe(1);
  expect(
    JSON.parse(stdout).map(({ account, published, computed }) => [account, Number(published), Number(computed)]),
  ).toEqual([
    ['8', -35, -30],
    ['8', -350, -300],
  ]);
});

describeWithShared("the publishers' files, through the command", () => {
  const inFolder = (folder) =>
    readdirSync(sharedPath(`samples/${folder}`))
      .filter((name) => !name.endsWith('.expected.csv'))
      .sort()
      .map((name) => sharedPath(`samples/${folder}/${name}`));

  test('both bulletins reconcile for DI1 and DDI', () => {
    const { ok, rows } = desk();
    const bulletins = inFolder('b3-bdi-derivatives');
    ok('import', ...bulletins, sharedPath('data/rates.csv'));
    const checks = rows('reconcile', '--all', ...bulletins).filter(({ ticker }) => /^(DI1|DDI)/.test(ticker));
    // The first day has no day before it in the book, so only its prices can be held against their rates.
    const checkable = checks.filter(({ date, field }) => date === '2026-03-18' || field === 'price');
    expect(new Set(checkable.map(({ status }) => status))).toEqual(new Set(['match']));
    expect(checkable.filter(({ field }) => field === 'adjustment_per_contract').length).toBeGreaterThan(90);
  });
});
