import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { factsOf, problemsOf, read } from './files';
import { TRADES_HEADER } from './made-up';

const trades = (separator, ...rows) =>
  [TRADES_HEADER.replaceAll(',', separator), ...rows.map((row) => row.replaceAll('|', separator))].join('\n');
const row = ({
  id = 1,
  date = '2021-09-22',
  account = 'A',
  ticker = 'DI1F23',
  side = 'buy',
  quantity = '5',
  price = '7',
} = {}) => [id, date, 'M', account, ticker, side, quantity, price].join('|');
const column = async (name, content, options) => (await factsOf(content, options)).map((fact) => fact[name]);
const OPTION = 'D12F27C001400';

describe('numbers', () => {
  test.for([
    [';', { quantity: '1.500', price: '6,725' }, 1500, '6.725'],
    [';', { quantity: '1.500' }, 1500, '7'],
    [';', { price: '6.725' }, 5, '6.725'],
    [',', { quantity: '"1,500"', price: '6.725' }, 1500, '6.725'],
    [',', { quantity: '1.500', price: '"6,725"' }, 1500, '6.725'],
    [',', { ticker: 'DDIF23', price: '"-2,500"' }, 5, '-2.5'],
    [',', { ticker: OPTION, price: '1.500' }, 5, '1.5'],
    [';', { ticker: OPTION, price: '1,500' }, 5, '1.5'],
    [';', { ticker: OPTION, price: 'R$ 1.500,25' }, 5, '1500.25'],
    ['\t', { quantity: '1\u00a0500', ticker: 'DDIF23', price: '(0,5%)' }, 1500, '-0.5'],
    ['\t', { quantity: '5.0', price: '6.725E+00' }, 5, '6.725'],
  ])('with %j, %o', async ([separator, cells, quantity, price]) => {
    expect(await factsOf(trades(separator, row(cells)))).toMatchObject([{ quantity, price }]);
  });

  test('are settled by a cell far down the file', async () => {
    const rows = Array.from({ length: 9000 }, (_, id) => row({ id, ticker: OPTION, price: '1.500' }));
    const prices = await column('price', trades(',', ...rows, row({ price: '"6,725"' })));
    expect(prices).toEqual([...rows.map(() => '1500'), '6.725']);
  });

  test.for([
    ['\t', { quantity: '1.500' }, 'quantity: "1.500" may be 1.500 or 1500'],
    [';', { ticker: OPTION, price: '1.500' }, 'price: "1.500" may be 1.500 or 1500'],
    [',', { ticker: OPTION, price: '"1,500"' }, 'price: "1,500" may be 1500 or 1.500'],
    [',', { quantity: '1.000' }, 'quantity: "1.000" may be 1.000 or 1000'],
  ])('with %j, %o has two readings', async ([separator, cells, cause]) => {
    expect(await problemsOf(trades(separator, row(cells)))).toEqual([
      `file, line 2, ${cause}: give --decimal comma or --decimal point`,
    ]);
  });

  test('follow the flag', async () => {
    const file = trades('\t', row({ quantity: '2.000' }));
    expect(await column('quantity', file, { decimal: 'comma' })).toEqual([2000]);
    expect(await column('quantity', file, { decimal: 'point' })).toEqual([2]);
  });

  test('may not change style', async () => {
    expect(
      await problemsOf(
        trades(';', row({ price: '6.7' }), row({ ticker: 'DDIF23', price: '2,500' }), row({ quantity: '1.000' })),
      ),
    ).toEqual([
      'file, line 3, price: "2,500" needs a decimal comma, but line 2 has a decimal point',
      expect.stringMatching(/line 4, quantity: "1.000" is not a whole number/),
    ]);
  });

  test.for([
    `${TRADES_HEADER}\n1,2021-09-22,M,A,DI1F23,buy,5,6,725`,
    `${TRADES_HEADER},broker\n1,2021-09-22,M,A,DI1F23,buy,5,6,725,`,
  ])('are not cut at a comma without quotes (%#)', async (file) =>
    expect(await problemsOf(file)).toEqual([expect.stringContaining('line 2: has more fields')]),
  );
});

describe('dates', () => {
  const dated = (separator, ...dates) => trades(separator, ...dates.map((date) => row({ date })));

  test.for([
    '22/09/2021',
    '22.9.21',
    '9/22/2021',
    '20210922',
    '2021/09/22',
    '44461',
    '22-set-2021',
    '22 de setembro de 2021',
    'Sep 22 2021',
    '2021-09-22T00:00:00Z',
    '22/09/2021 14:05',
  ])('%s has one reading', async (date) => expect(await column('date', dated(',', date))).toEqual(['2021-09-22']));

  test.for(['31/09/2021', '21-09-22', '2021-09-22T01:00:00Z', '123'])('%s has none', async (date) => {
    expect(await problemsOf(dated(',', date))).toEqual([expect.stringContaining('line 2, date')]);
  });

  test.for([
    [dated(';', '01/09/2021'), {}, '2021-09-01'],
    [dated(',', '01/09/2021', '13/09/2021'), {}, '2021-09-01'],
    [dated(',', '09/01/2021', '09/13/2021'), {}, '2021-09-01'],
    [trades(',', row({ date: '01/09/2021', side: 'Compra' })), {}, '2021-09-01'],
    [trades('\t', row({ date: '01/09/2021', price: '6,7' })), {}, '2021-09-01'],
    [dated(',', '01/09/2021').replace('date', 'Data'), {}, '2021-09-01'],
    [dated(';', '09/01/2021'), { dateOrder: 'mdy' }, '2021-09-01'],
  ])('take their order from the whole file (%#)', async ([file, options, date]) => {
    expect((await column('date', file, options))[0]).toBe(date);
  });

  test.for([
    [dated(',', '01/09/2021'), 'line 2, date: "01/09/2021" may be 2021-09-01 or 2021-01-09: give --date-order dmy or'],
    [dated(';', '09/13/2021', '01/09/2021'), 'line 3, date: "01/09/2021" may be 2021-09-01 or 2021-01-09'],
    [dated(';', '01/09/2021', '09/13/2021'), 'line 3, date: "09/13/2021" has the month first, unlike line 2'],
  ])('are refused if it leaves two (%#)', async ([file, problem]) => {
    expect(await problemsOf(file)).toEqual([expect.stringContaining(problem)]);
  });

  test.for(['2021-08', '08/2021', 'ago/21', '01/08/2021'])('%s is a month of the IPCA', async (month) => {
    expect(await factsOf(`Data;Índice;Valor\n${month};ipca;5.876,05`)).toMatchObject([
      { date: '2021-08', value: '5876.05' },
    ]);
  });
});

describe('headers', () => {
  test('can be mapped, and flags stand in for a member and an account', async () => {
    const file = 'Ref;Data;Ativo;Op;Lotes;Taxa\n007;22/09/2021;di1f23 ; v ;5;6,7';
    const options = { columns: { trade_id: 'ref', side: 'Op', quantity: 'Lotes' }, member: 'M', account: 'A' };
    expect(await factsOf(file, options)).toEqual([
      {
        type: 'TradeExecuted',
        trade_id: '007',
        date: '2021-09-22',
        member: 'M',
        account: 'A',
        ticker: 'DI1F23',
        side: 'sell',
        quantity: 5,
        price: '6.7',
      },
    ]);
    await expect(read(file, { columns: { sid: 'Op' } })).rejects.toThrow('"sid" is none of our columns');
  });

  test.for(TRADES_HEADER.split(','))('trades without %s are refused, not taken for another table', async (name) => {
    const file = trades(',', row()).replace(name, 'other');
    expect(await problemsOf(file)).toEqual([
      expect.stringContaining(`table of trades, but has no column for ${name}:`),
    ]);
  });

  test('trades under unknown headers are not opening positions, nor prices', async () => {
    const file = trades(',', row()).replace('trade_id', 'ref').replace('side', 'way');
    expect(await problemsOf(file)).toEqual([expect.stringContaining('suggests a trade')]);
    expect(await problemsOf('Data;Ativo;Quantidade;Taxa\n22/09/2021;DI1F23;5;6,7')).toEqual([
      expect.stringContaining('no column for member'),
    ]);
  });

  test('of a PU and a rate side by side give the rate', async () => {
    const file = 'Negócio;Data;Membro;Conta;Ativo;C/V;Quantidade;Preço;Taxa\n1;22/09/2021;M;A;DI1F23;C;5;89.500,10;8,9';
    expect(await read(file)).toMatchObject({
      facts: [{ price: '8.9' }],
      warnings: [expect.stringContaining('taken from "Taxa"')],
    });
  });

  test('of prices may have volumes, which are positions only if the user says so', async () => {
    const file = 'date,ticker,price,quantity\n2021-09-22,DI1F23,89500.1,700';
    const holder = { member: 'M', account: 'A' };
    expect(await column('type', file)).toEqual(['PriceSettled']);
    expect(await problemsOf(file, holder)).toEqual([expect.stringContaining('may be prices or opening positions')]);
    expect(await column('type', file, { ...holder, columns: { price: '' } })).toEqual(['PositionOpened']);
  });

  test('of positions may have the rate paid, if the user says that there is no side', async () => {
    const file = 'date,member,account,ticker,quantity,price\n2021-09-22,M,A,DI1F23,-5,6.7';
    expect(await problemsOf(file)).toEqual([expect.stringContaining('for positions --column side=')]);
    expect(await column('quantity', file, { columns: { side: '' } })).toEqual([-5]);
  });

  test('may not name a column twice', async () => {
    expect(await problemsOf(`${TRADES_HEADER},Price\n`)).toEqual(['file, line 1: the header has "price" twice']);
  });

  test('name allocations and transfers too', async () => {
    const allocation = {
      date: '2021-09-22',
      allocation_id: '1',
      ticker: 'DI1F23',
      trade_id: '9',
      side: 'buy',
      quantity: 2,
      to_member: 'M',
      to_account: 'B',
    };
    const transfer = {
      date: '2021-09-22',
      transfer_id: '1',
      ticker: 'DI1F23',
      quantity: -2,
      from_member: 'M',
      from_account: 'A',
      to_member: 'N',
      to_account: 'B',
    };
    const table = (values) => `${Object.keys(values)}\n${Object.values(values)}`;
    expect(await factsOf(table(allocation))).toEqual([{ type: 'TradeAllocated', ...allocation }]);
    expect(await factsOf(table(transfer))).toEqual([{ type: 'PositionTransferred', ...transfer }]);
  });
});

describe('rows', () => {
  test('that are bad are all listed, by line', async () => {
    const file = trades(
      ',',
      row({ account: '"a\nb"' }),
      row({ quantity: '0' }),
      '',
      row({ ticker: 'WINV25' }),
      row({ id: '1.23457E+11' }),
      row({ account: '#N/A' }),
      '1|2021-09-22',
    );
    const places = (await problemsOf(file)).map((problem) => problem.split(':')[0]);
    expect(places.slice(0, 5)).toEqual(
      ['line 4, quantity', 'line 6, ticker', 'line 7, trade_id', 'line 8, account', 'line 9, member'].map(
        (place) => `file, ${place}`,
      ),
    );
  });

  test('of totals and repeated headers are counted, but a trade named Total is kept', async () => {
    const file = trades(',', row({ id: 'Total' }), TRADES_HEADER, 'Total||||||5|7');
    expect(await read(file)).toMatchObject({ facts: [{ trade_id: 'Total' }], skipped: 2, problems: [] });
  });

  test.for(['42.0', 'Fundo\u00a0A'])('with %s, which may not be the account meant, warn once', async (account) => {
    expect(await read(trades(',', row({ account }), row({ account })))).toMatchObject({
      facts: [{ account }, { account }],
      warnings: [expect.stringContaining(`line 2, account: "${account}" is kept as it is`)],
    });
  });

  test('that repeat familiar cells are still checked', async () => {
    const rows = [
      row({ ticker: OPTION, price: '900' }),
      row(),
      row({ price: '900' }),
      row({ id: 'x'.repeat(129) }),
    ].map((cells) => `${cells}|`);
    const { facts, problems } = await read(trades(',', ...rows, `${row()}|Cancelada`).replace('price', 'price,status'));
    expect(problems).toEqual([expect.stringContaining('line 4, price'), expect.stringContaining('line 5, trade_id')]);
    expect(facts.map(({ status }) => status)).toEqual([undefined, undefined, 'cancelled']);
  });

  test('of contracts that we do not keep, and rates before 2000, are counted', async () => {
    expect(await read('date,ticker,price\n2021-09-22,WINV21,n/a\n2021-09-22,D12F27C001400,5')).toMatchObject({
      skipped: 2,
      problems: [],
    });
    expect(await read('date,index,value\n1999-12-30,DI,18.76\n1999-12,IPCA,1588.56')).toMatchObject({
      skipped: 1,
      facts: [{ index: 'IPCA' }],
    });
  });
});

describe('encodings', () => {
  const filler = Array.from({ length: 4000 }, (_, id) => row({ id }));

  test('are told by the first accent, however late', async () => {
    const file = trades(',', ...filler, row({ account: 'Ação €' }));
    for (const encoding of ['utf8', 'windows-1252'])
      expect((await column('account', iconv.encode(file, encoding))).at(-1)).toBe('Ação €');
  });

  test('may not be mixed', async () => {
    const bytes = Buffer.concat([
      Buffer.from(trades(',', row({ account: 'é' }), ...filler, '')),
      Buffer.from('é\n', 'latin1'),
    ]);
    expect(await problemsOf(bytes)).toEqual([expect.stringMatching(/line 4003: .*--encoding/)]);
  });

  test('of other code pages must be named', async () => {
    const bytes = iconv.encode(trades(',', row({ account: 'Ação' })), 'cp850');
    expect(await problemsOf(bytes)).toEqual([expect.stringMatching(/line 2: .*--encoding/)]);
    expect(await column('account', bytes, { encoding: 'cp850' })).toEqual(['Ação']);
  });
});

describe('facts in JSON', () => {
  const fact = { type: 'RatePublished', date: '2021-09-22', index: 'DI', value: '5.15', reason: 'a "}" {' };
  const line = JSON.stringify(fact);

  test.for([
    `${line}\r\n\r\n${line}`,
    `[${line},${line}]`,
    JSON.stringify([fact, fact], null, 2),
    JSON.stringify(fact, null, 2).repeat(2),
  ])('come one on a line, indented or in an array (%#)', async (file) =>
    expect(await factsOf(file)).toEqual([fact, fact]),
  );

  test('have every bad line listed', async () => {
    expect(await problemsOf(`{"type":\n${line}\n{"type":"Trade"}\n[]`)).toEqual(
      ['line 1: is not JSON', 'line 3, type', 'line 4: a fact is'].map((text) => expect.stringContaining(text)),
    );
  });

  test.for([`[${line}`, `[${line},]`, `[${line} ${line}]`, `[${line},5]`, `[${line}]x`])(
    'are refused in a broken array (%#)',
    async (file) => {
      expect(await problemsOf(file)).toHaveLength(1);
    },
  );
});
