import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { all, bookOn, close, exportedLines, record } from '../support/book';
import { FRI, MARKET, MON, opening, trade } from './made-up';

const sha256 = (lines) =>
  createHash('sha256')
    .update(lines.map((fields) => `${fields.join('\t')}\n`).join(''))
    .digest('hex');

// The lines are written out from the manual's page on auditing.
test("a close's digests of entries and positions are the documented ones", async () => {
  const book = bookOn();
  await record(book, [...MARKET, opening(1, { account: 'São João' }), opening(-2, { member: 'N' })]);
  await close(book, FRI);
  await record(book, [trade({ account: 'São João', trade_id: '7.1' })]);
  await close(book, MON);
  expect(await all(book.ledger({ date: MON }))).toHaveLength(5);

  const account = 'S~C3~A3o~20Jo~C3~A3o';
  const carry = (name, ...figures) => [name, 'DI1N22', 'carry', 'carry_adjustment', ...figures];
  expect(JSON.parse((await exportedLines(book)).at(-1))).toMatchObject({
    entries_digest: sha256([
      ['2021-07-01', 'M', 4],
      [
        account,
        'DI1N22',
        'sell.7~2E1',
        'trade_adjustment',
        10,
        '80060.00',
        '80000.00',
        '600.00',
        '7~2E1',
        0,
        '',
        '',
        '',
      ],
      ['2021-07-02', 'M', 5],
      carry(account, -1, '80100.00', '80060.00', '-40.00', '', '', '', '2021-07-02', ''),
      carry(account, 11, '80100.00', '80060.00', '440.00', '', '', '', '', ''),
      ['2021-07-05', 'M', 7],
      carry(account, 11, '80150.00', '80100.00', '550.00', '', '', '', '', ''),
      ['2021-07-05', 'N', 4],
      carry('A', -2, '80150.00', '80100.00', '-100.00', '', '', '', '', ''),
    ]),
    positions_digest: sha256([
      ['M', account, 'DI1N22=11'],
      ['N', 'A', 'DI1N22=-2'],
    ]),
  });
});
