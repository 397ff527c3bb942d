import readXlsx from 'read-excel-file/node';
import { describe, expect, test } from 'vitest';
import { ajuste } from '../support/command';
import { formOf, useServer } from './client';
import { fillBook, FRIDAY, LISTS, market, MONDAY, THURSDAY, trade, TUESDAY, WEDNESDAY } from './made-up-book';

const api = useServer(fillBook);
const rows = async (path) => (await api.auditor.read(path)).items;
const printed = (...args) => ajuste([...args, '--data', api.data]).stdout;

test.each([
  ['/v1/positions?', ['positions']],
  [
    `/v1/positions?date=${TUESDAY}&as_of=${TUESDAY}&member=ZULU&`,
    ['positions', '--date', TUESDAY, '--as-of', TUESDAY, '--member', 'ZULU'],
  ],
  [`/v1/ledger?from=${WEDNESDAY}&ticker=di1f29&`, ['ledger', '--from', WEDNESDAY, '--ticker', 'DI1F29']],
  ['/v1/statement?by=account&', ['statement', '--by', 'account']],
  ['/v1/margin?', ['margin']],
])('%s is what the command line prints while the server runs', async (path, args) => {
  const expected = JSON.parse(printed(...args, '--format', 'json'));
  expect(expected.length).toBeGreaterThan(1);
  expect(await rows(path)).toEqual(expected);
  const download = await api.auditor.get(`${path}format=csv`);
  expect(download.body).toBe(printed(...args, '--format', 'csv'));
  expect(download.headers.get('content-disposition')).toBe(`attachment; filename="${args[0]}.csv"`);
});

test('totals add up what each session booked, corrections included', async () => {
  // Short 3: -3 x 20 on Tuesday; then Tuesday's price goes up by 1, and Wednesday's is 6 below it.
  expect(await rows(`/v1/ledger/totals?member=ALFA&ticker=DI1F29&from=${TUESDAY}`)).toEqual([
    { date: TUESDAY, entries: 1, amount: '-60.00', cumulative: '-60.00' },
    { date: WEDNESDAY, entries: 3, amount: '15.00', cumulative: '-45.00' },
  ]);
  // The book has no fees, so the two differ only by the four entries of the transfers, which have no cash.
  const [net, adjustments] = [await rows('/v1/ledger/totals'), await rows('/v1/ledger/totals?of=adjustments')];
  expect(net).toEqual(adjustments.map((day) => (day.date === TUESDAY ? { ...day, entries: day.entries + 4 } : day)));
});

test('the summary adds up both sides of each series', async () => {
  expect(await rows('/v1/positions/summary')).toEqual([
    // 10 + 700 opened, and 5 + 987 sold in rate.
    {
      date: WEDNESDAY,
      ticker: 'DI1F27',
      contract: 'DI1',
      expiry: '2027-01-04',
      price: '76990.00',
      accounts: 7,
      long: 1702,
      short: 0,
      net: 1702,
    },
    {
      date: WEDNESDAY,
      ticker: 'DI1F29',
      contract: 'DI1',
      expiry: '2029-01-02',
      price: '58015.00',
      accounts: 2,
      long: 40,
      short: -3,
      net: 37,
    },
  ]);
});

test('the curve and the quote give the rate of a PU', async () => {
  // (100000 / 77000) ^ (252 / 479) = 1.147405...
  const point = { date: MONDAY, ticker: 'DI1F27', expiry: '2027-01-04', rate: '14.741' };
  expect((await rows(`/v1/curves?date=${MONDAY}&contract=DI1`))[0]).toEqual({
    ...point,
    contract: 'DI1',
    business_days: 479,
    price: '77000.00',
  });
  expect(await api.auditor.read(`/v1/quote?ticker=DI1F27&date=${MONDAY}&pu=77000`)).toMatchObject({
    ...point,
    days: 479,
  });
});

test('lists filter by trade and by counterparty', async () => {
  expect((await rows('/v1/ledger?trade_id=t1')).map(({ account, quantity }) => [account, quantity])).toEqual([
    ['a2', 3],
    ['zulu-3', 2],
  ]);
  expect(await rows('/v1/trades?trade_id=t1')).toMatchObject([{ account: 'a2', quantity: 5 }]);
  expect(await rows('/v1/ledger?counterparty=broker')).toEqual([]);
});

test('an explanation leads to the file and line of each input', async () => {
  const { entry, inputs } = await api.auditor.read('/v1/ledger/20250204.ALFA.a1.DI1F27.carry/explanation');
  expect(entry.amount).toBe('105.00');
  expect(inputs.map(({ fact }) => fact)).toContainEqual(expect.objectContaining({ file: 'from-zulu.jsonl', line: 5 }));
});

test('a workbook has every row, with a name like a formula as text', async () => {
  const { bytes } = await api.auditor.get('/v1/positions?member=ALFA&format=xlsx');
  const [{ data }] = await readXlsx(bytes);
  expect(data.map((row) => row[2])).toEqual(['account', '=1+1', 'a1', 'a2', 'a3', 'a4']);
});

test('a download that is refused is a problem, not a file', async () => {
  const { status, headers, body } = await api.auditor.get(`/v1/positions?date=${FRIDAY}&format=csv`);
  expect([status, headers.get('content-disposition')]).toEqual([404, null]);
  expect(body.detail).toContain('not closed yet');
});

test('a reconciliation lists what differs, and keeps nothing', async () => {
  const file = `date,ticker,price\n${WEDNESDAY},DI1F27,76991\n`;
  const { items, differs } = await api.auditor.write('/v1/reconciliations', formOf({ 'b3.csv': file }));
  expect([differs, items]).toEqual([1, [expect.objectContaining({ published: '76991', computed: '76990.00' })]]);
  expect(await api.auditor.write('/v1/reconciliations?format=csv', file)).toContain('76991,76990.00,differs');
  expect(await api.auditor.read('/v1/verification')).toMatchObject({ ok: true, sessions: 3 });
});

describe('pages', () => {
  test.each([...LISTS, '/v1/trail'])('of %s make up the whole list', async (path) => {
    const whole = await rows(path);
    expect(whole.length).toBeGreaterThan(1);
    expect(await api.auditor.pages(path, 1)).toEqual(whole);
  });

  test('of one list are no good for another', async () => {
    const { next_cursor } = await api.auditor.read('/v1/positions?limit=1');
    for (const path of ['/v1/ledger?', '/v1/positions?ticker=DI1F29&']) {
      expect((await api.auditor.get(`${path}cursor=${next_cursor}`)).body).toMatchObject({
        status: 400,
        problems: [{ field: 'cursor' }],
      });
    }
  });

  test('of positions stay as they were known at the first, while a close corrects and passes them', async () => {
    const before = await rows('/v1/positions');
    const paged = await api.auditor.pages('/v1/positions', 2, async () => {
      await api.operator.write('/v1/facts', [...market(THURSDAY), trade('late', { member: 'MIKE' })]);
      await api.operator.write(`/v1/sessions/${THURSDAY}/close`);
    });
    expect(paged).toEqual(before);
    expect(await rows(`/v1/positions?date=${WEDNESDAY}`)).toHaveLength(before.length + 1);
  });

  test('of trades neither repeat nor skip a row when earlier ones come and go', async () => {
    const before = await rows('/v1/trades');
    const paged = await api.auditor.pages('/v1/trades', 1, () =>
      api.operator.write('/v1/facts', [trade('early', { date: MONDAY }), trade('earlier', { date: MONDAY })]),
    );
    expect(paged).toEqual(before);
  });

  test('of the ledger go on into what a close adds', async () => {
    const paged = await api.auditor.pages('/v1/ledger', 7, async () => {
      await api.operator.write('/v1/facts', market(FRIDAY));
      await api.operator.write(`/v1/sessions/${FRIDAY}/close`);
    });
    expect(paged).toEqual(await rows('/v1/ledger'));
    expect(paged.at(-1).date).toBe(FRIDAY);
    expect((await rows('/v1/positions?date=2025-02-08'))[0].date).toBe(FRIDAY);
  });
});
