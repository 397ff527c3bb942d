import { writeFileSync } from 'node:fs';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import writeXlsx from 'write-excel-file/node';
import { readPath, saved } from './files';

const one = fc.constantFrom;
const date = fc
  .date({ min: new Date('2020-01-01'), max: new Date('2026-12-31'), noInvalidDate: true })
  .map((day) => day.toISOString().slice(0, 10));
const name = one('007', 'M1', 'Ação', 'a;b', 'a,b', 'São "João"', 'a\tb', 'a\r\nb', '1.500', '01/02/2021');
/** With a last digit that is not zero, which is how a fact spells it. */
const figure = (min, max, places) =>
  fc
    .tuple(fc.integer({ min, max }), fc.stringMatching(new RegExp(`^\\d{0,${places - 1}}[1-9]$`)))
    .map((parts) => parts.join('.'));
const quantity = fc.oneof(one(5, 1000, 1500), fc.integer({ min: 1, max: 3_000_000 }));
const holder = { member: name, account: name };
const trade = { trade_id: fc.nat().map(String), date, ...holder, side: one('buy', 'sell'), quantity };

const TABLES = {
  TradeExecuted: fc.oneof(
    fc.record({ ...trade, ticker: one('DI1F27'), price: figure(2, 15, 3) }),
    fc.record({ ...trade, ticker: one('DDIF27'), price: figure(-9, 9, 3) }),
    fc.record({ ...trade, ticker: one('IAPF27'), price: figure(4000, 7000, 3) }),
    fc.record({ ...trade, ticker: one('D12F27C001400'), price: figure(0, 2000, 2) }),
  ),
  PositionOpened: fc.record({
    date,
    ...holder,
    ticker: one('DI1F27'),
    quantity: fc.oneof(
      quantity,
      quantity.map((n) => -n),
    ),
  }),
  RatePublished: fc.oneof(
    fc.record({ date, index: one('DI', 'PTAX'), value: figure(2, 15, 4) }),
    fc.record({ date: date.map((day) => day.slice(0, 7)), index: one('IPCA'), value: figure(4000, 7000, 2) }),
  ),
  PriceSettled: fc.record({ date, ticker: one('DAPK35'), price: figure(20_000, 101_000, 2), rate: figure(-2, 9, 3) }),
};
const PORTUGUESE = {
  trade_id: 'Número do negócio',
  date: 'Data',
  member: 'Participante',
  account: 'Conta',
  ticker: 'Código de Negociação',
  side: 'C/V',
  quantity: 'Quantidade',
  price: 'Preço',
  rate: 'Taxa',
  index: 'Índice',
  value: 'Valor',
};

const table = one(...Object.keys(TABLES)).chain((type) =>
  fc.record({ type: one(type), rows: fc.array(TABLES[type], { minLength: 1, maxLength: 8 }) }),
);
const style = fc.record({
  container: one('utf8', 'utf8 bom', 'utf16le', 'utf16le bom', 'utf16be bom', 'windows1252', 'xlsx', 'xlsx text'),
  separator: one(',', ';', '\t'),
  newline: one('\n', '\r\n', '\r'),
  decimal: one('point', 'comma'),
  dates: one('iso', 'dmy', 'serial'),
  sides: one(['buy', 'sell'], ['Compra', 'Venda'], ['c', 'v'], ['BUY ', ' Sell']),
  ...Object.fromEntries(
    ['thousands', 'portuguese', 'shouting', 'title', 'sepLine', 'trailing', 'gaps', 'quoteAll', 'reversed'].map(
      (flag) => [flag, fc.boolean()],
    ),
  ),
});

function cellOf(column, value, style) {
  const typed = style.container === 'xlsx';
  if (column === 'side') return style.sides[value === 'buy' ? 0 : 1];
  if (column === 'ticker') return style.shouting ? ` ${value.toLowerCase()} ` : value;
  if (column === 'date') {
    if (typed) return new Date(value);
    if (style.dates === 'serial') return String(Date.parse(value) / 86_400_000 + 25_569);
    return style.dates === 'iso' ? value : value.split('-').reverse().join('/');
  }
  if (!['quantity', 'price', 'rate', 'value'].includes(column)) return value;
  if (typed) return Number(value);
  const [mark, thousands] = style.decimal === 'comma' ? ',.' : '.,';
  const [whole, ...fraction] = String(value).split('.');
  return [style.thousands ? whole.replace(/\B(?=(\d{3})+$)/g, thousands) : whole, ...fraction].join(mark);
}

function render(rows, style) {
  const columns = style.reversed ? Object.keys(rows[0]).reverse() : Object.keys(rows[0]);
  const header = columns
    .map((column) => (style.portuguese ? PORTUGUESE[column] : column))
    .map((text) => (style.shouting ? ` ${text.toUpperCase()} ` : text));
  const body = rows.flatMap((row) => [
    columns.map((column) => cellOf(column, row[column], style)),
    ...(style.gaps ? [columns.map(() => '')] : []),
  ]);
  const grid = [
    ...(style.title ? [['Relatório, mesa; juros'], ['Conta', '12', 'Data', '05/06/2020'], ['']] : []),
    header,
    ...body,
  ];
  if (style.container.startsWith('xlsx')) return writeXlsx(grid, { dateFormat: 'dd/mm/yyyy' }).toBuffer();

  const { separator, newline } = style;
  const quote = (text) =>
    style.quoteAll || text.includes(separator) || /["\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  const lines = grid.map((cells) => cells.map(quote).join(separator) + (style.trailing ? separator : ''));
  const [encoding, addBOM] = style.container.split(' ');
  return iconv.encode([...(style.sepLine ? [`sep=${separator}`] : []), ...lines].join(newline), encoding, {
    addBOM: Boolean(addBOM),
  });
}

test('every table, in every style, gives its facts, or names the flags that make it do so', async () => {
  const path = saved('');
  let asked = 0;
  await fc.assert(
    fc.asyncProperty(table, style, async ({ type, rows }, style) => {
      writeFileSync(path, await render(rows, style));
      let { facts, problems } = await readPath(path);
      if (problems.length > 0) {
        asked++;
        for (const problem of problems)
          expect(problem).toMatch(/line \d+, \w+: .* may be .*: give --(decimal|date-order)/);
        // What Excel saves in Brazil is never in doubt.
        expect(style.portuguese && style.separator === ';' && style.decimal === 'comma').toBe(false);
        ({ facts, problems } = await readPath(path, { decimal: style.decimal, dateOrder: 'dmy' }));
      }
      expect({ facts, problems }).toEqual({ facts: rows.map((row) => ({ type, ...row })), problems: [] });
    }),
    { seed: 5, numRuns: 1000 },
  );
  expect(asked).toBeLessThan(50);
});

test('a row among many that share its cells gives what it gives alone', async () => {
  const path = saved('');
  const cells = [
    one('1', 'a b', "'=1", ''),
    one('2021-09-22', '22/09/2021'),
    one('M', ' M'),
    one('A', 'Ação', '="01"'),
    one('DI1F27', 'd12f27c001400'),
    one('buy', 'V'),
    one('5', '5', '0'),
    one('7.5', '7.5', '900.5'),
    one('', '9:05', '14h05', '25:00'),
    one('', 'B'),
    one('', '', '', 'cancelled'),
  ];
  const readRows = (rows) => {
    writeFileSync(
      path,
      ['trade_id,date,member,account,ticker,side,quantity,price,time,broker,status', ...rows].join('\n'),
    );
    return readPath(path);
  };
  const rows = fc.sample(fc.tuple(...cells), { seed: 5, numRuns: 600 });
  const alone = [];
  for (const row of rows) alone.push(...(await readRows([row])).facts);
  expect(alone.length).toBeGreaterThan(100);
  expect(JSON.stringify((await readRows(rows)).facts)).toBe(JSON.stringify(alone));
});
