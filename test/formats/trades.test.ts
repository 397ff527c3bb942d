import { readPublished } from '@ajuste/formats';
import { describe, expect, test } from 'vitest';
import writeXlsx from 'write-excel-file/node';
import { factsOf, problemsOf, read, saved } from './files';
import { executionReport, imbarq, imbarqPosition, tradeByTrade } from './made-up';

const key = { type: 'TradeExecuted', date: '2025-08-29', ticker: 'DI1F27', trade_id: '10' };
const cancelled = (side) => ({ ...key, side, status: 'cancelled', reason: 'Cancelled by B3' });

describe('the trade-by-trade file', () => {
  const file = tradeByTrade(
    '2025-08-29;DI1F27;0;14,890;50;090000017;10;1;2025-08-29;114;',
    '2025-08-29;DIIF27F28;0;-0,035;5;090100642;10;1;2025-08-29;114;3',
    '2025-08-29;DI1F27;2;14,890;50;124834214;10;1;2025-08-29;;',
  );
  const bought = {
    ...key,
    side: 'buy',
    member: '114',
    account: 'unallocated',
    quantity: 50,
    price: '14.89',
    time: '09:00:00.017',
  };

  test('gives both sides, and cancels both', async () => {
    expect(await factsOf(file)).toEqual([
      bought,
      { ...bought, side: 'sell', member: 'unallocated' },
      cancelled('buy'),
      cancelled('sell'),
    ]);
  });

  test("keeps one member's side, and its cancellation though that names no one", async () => {
    expect(await factsOf(file, { onlyMember: '114', account: 'A' })).toEqual([
      { ...bought, account: 'A' },
      cancelled('buy'),
    ]);
    expect(await factsOf(file, { onlyMember: '3' })).toEqual([]);
  });

  test('of 2021 names no participants', async () => {
    const old =
      'RptDt;TckrSymb;UpdActn;GrssTradAmt;TradQty;NtryTm;TradId;TradgSsnId;TradDt\n2025-08-28;DI1F27;0;14,890;50;90000017;10;6;2025-08-29';
    expect(await factsOf(old, { member: '114' })).toEqual([bought, { ...bought, side: 'sell' }]);
    expect(await problemsOf(old, { onlyMember: '114' })).toEqual([expect.stringContaining('names no participants')]);
  });
});

describe('a FIX drop copy', () => {
  const fill = { ...key, side: 'buy', member: '114', account: '77', quantity: 5, price: '14.89', time: '09:00:01.25' };

  test.for(['\x01', '|', '^A'])('gives the fills, with the delimiter %j', async (delimiter) => {
    const messages = [{ 150: '0' }, { 442: '3' }, { 55: 'WINV25' }, {}].map((tags) => executionReport(tags, delimiter));
    const log = messages.map((message) => `20250829-12:00:01.300 : ${message}\r\n`).join('');
    expect(await read(`Session opened\n${log}`)).toMatchObject({ facts: [fill], lines: [5], skipped: 3, problems: [] });
  });

  test('may be one line of any length', async () => {
    const facts = await factsOf(Array.from({ length: 7000 }, (_, id) => executionReport({ 6032: id })).join(''));
    expect(facts.map(({ trade_id }) => Number(trade_id))).toEqual([...Array(7000).keys()]);
  });

  test('cancels the execution named, within its instrument', async () => {
    const log = [{}, { 55: 'DI1F28', 6032: '20' }, { 150: 'H', 17: 'E9', 19: 'E1', 6032: undefined }].map((tags) =>
      executionReport(tags),
    );
    expect((await factsOf(log.join('\n'))).at(-1)).toEqual(cancelled('buy'));
  });

  test("dates a fill without tag 75 in Brasília, by that year's clock", async () => {
    const log = executionReport({ 75: undefined, 60: '20180110-01:30:00' });
    expect(await factsOf(log)).toMatchObject([{ date: '2018-01-09', time: '23:30:00' }]);
  });

  test('loses no fill to a stray space or a missing symbol', async () => {
    expect(await factsOf(executionReport({ 55: ' di1f27 ' }))).toEqual([fill]);
    expect(await problemsOf(executionReport({ 55: undefined }))).toEqual(['file, line 1, ticker: is missing']);
  });

  test('warns of a correction, and refuses half a message', async () => {
    expect((await read(executionReport({ 150: 'G' }))).warnings).toEqual([expect.stringContaining('150=G')]);
    expect(await problemsOf(executionReport().slice(0, 45))).toEqual([expect.stringContaining('not a whole FIX')]);
  });
});

describe("the investor area's sheet", () => {
  const header =
    'Data do Negócio,Tipo de Movimentação,Mercado,Prazo/Vencimento,Instituição,Código de Negociação,Quantidade,Preço,Valor';
  const row = (ticker, price) => ['05/08/2025', 'Venda', 'Futuro', '04/01/2027', 'CORRETORA X', ticker, 5, price, 0];
  const sheet = (...rows) => writeXlsx([header.split(','), ...rows], { sheet: 'Negociação' }).toBuffer();

  test('keeps identical rows apart, and numbers them alike in a longer export', async () => {
    const first = await factsOf(await sheet(row('DI1F27', 14.1), row('DI1F27', 14.1)), { account: '9' });
    const trade = {
      date: '2025-08-05',
      member: 'unallocated',
      account: '9',
      side: 'sell',
      quantity: 5,
      price: '14.1',
      broker: 'CORRETORA X',
    };
    expect(first).toMatchObject([trade, trade]);
    expect(first[0].trade_id).not.toBe(first[1].trade_id);

    const longer = await sheet(row('DI1F27', 14.2), row('DI1F27', 14.1), row('PETR4', 30), row('DI1F27', 14.1));
    expect((await factsOf(longer, { account: '9' })).slice(1)).toEqual(first);
  });

  test('refuses a PU where a rate should be', async () => {
    expect(await problemsOf(await sheet(row('DI1F27', 83000.5)))).toEqual([expect.stringContaining('check the unit')]);
  });
});

describe('IMBARQ', () => {
  const file = imbarq(
    imbarqPosition({}),
    imbarqPosition({ account: '8', side: ' ', quantity: 0, cash: 'C00000000000000000050' }),
  );

  test('opens no flat position, but gives its cash to reconcile', async () => {
    expect(await factsOf(file)).toMatchObject([{ type: 'PositionOpened', account: '7', quantity: -30 }]);
    expect((await readPublished(saved(file))).rows).toMatchObject([
      { account: '7', closing: -30, adjustment: '-123.45' },
      { account: '8', closing: 0, adjustment: '0.50' },
    ]);
  });

  test('is refused without its trailer, or with a position twice', async () => {
    expect(await problemsOf(file.slice(0, file.indexOf('99IMBARQ')))).toEqual([expect.stringContaining('cut off')]);
    expect(await problemsOf(imbarq(imbarqPosition({}), imbarqPosition({})))).toEqual([
      expect.stringContaining('of line 2 again'),
    ]);
  });
});
