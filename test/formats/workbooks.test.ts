import { utils, write } from '@e965/xlsx';
import { expect, test } from 'vitest';
import { factsOf, problemsOf, read } from './files';
import { TRADES_HEADER } from './made-up';

const HEADER = TRADES_HEADER.split(',');
const number = (v, z) => ({ t: 'n', v, z });
const trade = (cells = {}) =>
  Object.values({
    id: 1,
    date: number(44461, 'dd/mm/yyyy'),
    member: 'M',
    account: 'A',
    ticker: 'DAPF23',
    side: 'buy',
    quantity: 5,
    price: 6.5,
    ...cells,
  });

/** Written by SheetJS. */
function workbook(sheets, { bookType = 'xlsx', ...Workbook } = {}) {
  const book = utils.book_new();
  for (const [name, rows] of Object.entries(sheets)) utils.book_append_sheet(book, utils.aoa_to_sheet(rows), name);
  return write({ ...book, Workbook }, { type: 'buffer', bookType, bookSST: true });
}

test.for(['xlsx', 'xls'])('a cell of %s is read as it is shown', async (bookType) => {
  const row = trade({
    account: number(42, '000000'),
    price: number(0.06505, '0.000%'),
    quantity: number(1500, '#,##0'),
  });
  const rows = [
    ['Trades'],
    [],
    [...HEADER, 'time'],
    [...row, number(0.5 + 1 / 86400, 'hh:mm:ss')],
    trade({ price: 6.1 + 0.1 }),
  ];
  expect(await read(workbook({ Trades: rows }, { bookType }))).toMatchObject({
    facts: [
      { trade_id: '1', date: '2021-09-22', account: '000042', price: '6.505', quantity: 1500, time: '12:00:01' },
      { price: '6.2' },
    ],
    lines: [4, 5],
  });
});

test('dates may count from 1904', async () => {
  const book = workbook(
    { Trades: [HEADER, trade({ date: number(42999, 'd-mmm-yy') })] },
    { WBProps: { date1904: true } },
  );
  expect(await factsOf(book)).toMatchObject([{ date: '2021-09-22' }]);
});

test.for([
  [{ id: 1234567890123456800 }, 'trade_id: "1234567890123460000" is a code that a spreadsheet has rounded'],
  [{ account: number(44461, 'd-mmm') }, 'account: the sheet holds it as a date'],
  [{ price: number(44461, 'd-mmm') }, 'price: the sheet holds it as a date'],
  [{ price: { t: 'e', v: 0x2a } }, `price: holds a spreadsheet's error: "#N/A"`],
])('what a spreadsheet has spoilt is refused (%#)', async ([cells, cause]) => {
  expect(await problemsOf(workbook({ Trades: [HEADER, trade(cells)] }))).toEqual([
    expect.stringContaining(`line 2, ${cause}`),
  ]);
});

test('every sheet with a table is read, and the others are named', async () => {
  const sheets = {
    Notes: [['Read me']],
    Trades: [HEADER, trade()],
    Old: [HEADER, trade()],
    DI: [
      ['date', 'index', 'value'],
      ['2021-09-22', 'DI', 5.15],
    ],
  };
  expect(await read(workbook(sheets, { Sheets: [{}, {}, { Hidden: 1 }, {}] }))).toMatchObject({
    facts: [{ type: 'TradeExecuted' }, { type: 'RatePublished' }],
    warnings: [expect.stringContaining('[Notes]'), expect.stringContaining('[Old]: is a hidden sheet')],
    problems: [],
  });
});

test('a sheet that lacks one column is refused, as is a workbook without a table', async () => {
  expect(await problemsOf(workbook({ A: [HEADER, trade()], B: [HEADER.slice(0, -1)] }))).toEqual([
    expect.stringMatching(/^file\[B\], line 1: .* price/),
  ]);
  expect(await problemsOf(workbook({ A: [['x']], B: [['y']] }))).toEqual([
    expect.stringContaining('has no sheet with a table'),
  ]);
});
