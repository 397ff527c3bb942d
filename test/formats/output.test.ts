import { PassThrough, Writable } from 'node:stream';
import { Refusal } from '@ajuste/calendar';
import { COLUMNS, REPORT_FORMATS, writeReport } from '@ajuste/formats';
import fc from 'fast-check';
import readXlsx from 'read-excel-file/node';
import { expect, test } from 'vitest';
import { factsOf, written } from './files';

const ROWS = [
  { pay_date: '2021-09-03', member: '=1+1', account: '-5', counterparty: 'a;"b"', amount: '-1234.50' },
  { pay_date: '2021-09-23', member: '007', account: '漢\x1b[2J', counterparty: null, amount: '12345678901234567.89' },
];
const text = async (format, rows = ROWS) => (await written(format, COLUMNS.statementByAccount, rows)).toString();

test('CSV guards texts and leaves numbers alone', async () => {
  expect((await text('csv')).split('\n')[1]).toBe(`2021-09-03,'=1+1,'-5,"a;""b""",-1234.50`);
  expect(await text('csv-br', ROWS.slice(0, 1))).toBe(
    `\ufeffpay_date;member;account;counterparty;amount\r\n03/09/2021;'=1+1;'-5;"a;""b""";-1234,50\r\n`,
  );
});

test('JSON has the rows as they are', async () => {
  expect(JSON.parse(await text('json'))).toEqual(ROWS);
  expect(await text('json', [])).toBe('[]\n');
});

test('a table lines up its columns', async () => {
  expect((await text('table')).split('\n')).toEqual([
    'pay_date    member  account      counterparty                amount',
    '----------  ------  -----------  ------------  --------------------',
    '2021-09-03  =1+1    -5           a;"b"                     -1234.50',
    '2021-09-23  007     漢\\u001b[2J                12345678901234567.89',
    '',
  ]);
});

test('a workbook has real numbers and dates, and texts that stay text', async () => {
  const [{ data }] = await readXlsx(await written('xlsx', COLUMNS.statementByAccount, ROWS));
  expect(data[1]).toEqual([new Date('2021-09-03'), '=1+1', '-5', 'a;"b"', -1234.5]);
  expect([data[2][1], data[2][4]]).toEqual(['007', '12345678901234567.89']);
});

test.for(['table', 'csv', 'csv-br', 'json'])('no control reaches a terminal in %s', async (format) => {
  const terminal = Object.assign(new PassThrough(), { isTTY: true });
  await writeReport(terminal, format, COLUMNS.alerts, [[{ message: 'a\x1b\x07\x7f\x9b\u202eb' }]]);
  expect(String(terminal.read())).toContain('a\\u001b\\u0007\\u007f\\u009b\\u202eb');
});

test.for(['csv', 'csv-br', 'xlsx'])('what is written as %s is imported unchanged', async (format) => {
  const awkward = fc.string({
    unit: fc.constantFrom(...`=+-@'";,\t\r\n\x1b<&é😀 1a`, '_x000D_'),
    minLength: 1,
    maxLength: 5,
  });
  const name = fc
    .oneof(awkward, fc.constantFrom('007', '1.500', 'Total', '="1"', "'#N/A"))
    .filter((value) => value.trim() === value);
  const trade = {
    date: '2021-09-01',
    ticker: 'D12F27C001400',
    side: 'sell',
    quantity: 1500,
    price: '1.125',
    time: '09:00:00.5',
  };
  const trades = fc
    .sample(fc.record({ trade_id: name, member: name, account: name, broker: name }), { seed: 5, numRuns: 500 })
    .map((names) => ({ ...trade, ...names }));
  const position = { date: '2021-09-01', member: '@M', account: '01', ticker: 'DI1F27', quantity: -1500 };
  const rates = [{ date: '2021-08', index: 'IPCA', value: '5876.05', published: '2021-09-09' }];
  const prices = [{ date: '2021-09-01', ticker: 'DDIF27', price: '100000', rate: '-1.125', open_interest: 0 }];

  const again = async (columns, rows) => factsOf(await written(format, columns, rows));
  const typed = (type, rows) => rows.map((row) => ({ type, ...row }));
  expect(await again(COLUMNS.trades, trades)).toEqual(typed('TradeExecuted', trades));
  expect(await again(COLUMNS.positions, [{ ...position, price: '60000.10' }])).toEqual(
    typed('PositionOpened', [position]),
  );
  expect(await again(COLUMNS.rates, rates)).toEqual(typed('RatePublished', rates));
  expect(await again(COLUMNS.prices, prices)).toEqual(typed('PriceSettled', prices));
  expect(await again(COLUMNS.trades, [])).toEqual([]);
});

test.for(['table', 'csv', 'json'])('%s waits for its reader, and stops quietly when that goes', async (format) => {
  let [given, ended] = [0, false];
  function* endless() {
    try {
      for (;;) yield (given += 1000) && Array(1000).fill(ROWS[0]);
    } finally {
      ended = true;
    }
  }
  const closed = Object.assign(new Error('write EPIPE'), { code: 'EPIPE' });
  await writeReport(
    new Writable({ write: (_chunk, _encoding, done) => setTimeout(done, 20, closed) }),
    format,
    COLUMNS.statement,
    endless(),
  );
  expect(ended).toBe(true);
  expect(given).toBeLessThanOrEqual(10_000);
});

test('a full disk is an error', async () => {
  const full = new Writable({ write: (_chunk, _encoding, done) => done(new Error('ENOSPC')) });
  await expect(writeReport(full, 'csv', COLUMNS.statement, [ROWS])).rejects.toThrow('ENOSPC');
});

test.for(REPORT_FORMATS)('a refused query leaves nothing behind in %s', async (format) => {
  const out = new PassThrough();
  const refused = { [Symbol.asyncIterator]: () => ({ next: () => Promise.reject(new Refusal('No such session')) }) };
  await expect(writeReport(out, format, COLUMNS.ledger, refused)).rejects.toThrow('No such session');
  expect(out.read()).toBeNull();
});

test('more rows than a sheet holds are refused, and nothing is written', async () => {
  const out = new PassThrough();
  await expect(writeReport(out, 'xlsx', [{ name: 'a', type: 'text' }], [Array(1_048_576).fill({})])).rejects.toThrow(
    'A sheet holds 1048575 rows',
  );
  expect(out.read()).toBeNull();
});
