import { FACT_TYPES } from '@ajuste/positions';
import { expect, test } from 'vitest';
import { useServer } from './client';
import { fillBook, LISTS, MONDAY, TUESDAY, WEDNESDAY } from './made-up-book';

let alfa;
const api = useServer(async (api) => {
  await fillBook(api);
  alfa = api.member('ALFA');
});

/** Its name, the size of the trade that it gave up in part, and who sent the files. */
const ZULUS = /zulu|"quantity":987|"by":"/i;
const explanationOf = (id) => `/v1/ledger/${id}/explanation`;

async function everything(reader) {
  const entries = (await reader.read('/v1/ledger?member=ALFA')).items;
  const paths = [
    ...LISTS,
    ...FACT_TYPES.map((type) => `/v1/facts?type=${type}`),
    ...['a1', 'a2', 'a3', 'a4'].map((account) => `/v1/positions/history?member=ALFA&account=${account}&ticker=DI1F27`),
    ...entries.map(({ entry_id }) => explanationOf(entry_id)),
    ...['positions', 'ledger', 'statement', 'margin', 'trades'].map((name) => `/v1/${name}?format=csv`),
  ];
  const answers = [];
  for (const path of paths) answers.push([path, JSON.stringify(await reader.read(path))]);
  return answers;
}

test('no report, fact, history, explanation or download tells a member of another', async () => {
  const leaks = (answers) => answers.filter(([, text]) => ZULUS.test(text));
  expect(leaks(await everything(api.auditor)).length).toBeGreaterThan(30);
  expect(leaks(await everything(alfa))).toEqual([]);
});

test("a member's lists and totals are the house's, filtered to it", async () => {
  const lists = [
    'sessions',
    'positions',
    'positions/summary',
    'ledger',
    'ledger/totals',
    'statement',
    'margin',
    'alerts',
    'trades',
  ];
  for (const list of [...lists.map((name) => `/v1/${name}?`), '/v1/ledger/totals?of=adjustments&']) {
    const path = list === '/v1/alerts?' ? `${list}from=${MONDAY}&` : list;
    // The house asks first, so that what it leaves in a cache would show.
    const whole = await api.auditor.read(path);
    const own = await alfa.read(path);
    expect(own.items.length, path).toBeGreaterThan(0);
    expect(own, path).not.toEqual(whole);
    expect(own, path).toEqual(await api.auditor.read(`${path}member=ALFA`));
  }
});

test('a member sees its own end of a transfer, and the terms of a trade given up to it', async () => {
  const { items } = await alfa.read('/v1/facts?type=PositionTransferred');
  const both = { date: TUESDAY, ticker: 'DI1F27' };
  expect(items.map(({ fact }) => fact)).toEqual([
    { ...both, transfer_id: 'in', quantity: 4, to_member: 'ALFA', to_account: 'a4' },
    { ...both, transfer_id: 'out', quantity: 1, from_member: 'ALFA', from_account: 'a2' },
  ]);

  const corrected = (await alfa.read(`/v1/ledger?account=a3&date=${WEDNESDAY}&effective_date=${TUESDAY}`)).items;
  const terms = { ...both, trade_id: 'given-up', side: 'sell', price: '14.81' };
  expect(corrected).toHaveLength(2);
  for (const { entry_id } of corrected) {
    expect((await alfa.read(explanationOf(entry_id))).causes.map(({ fact }) => fact)).toEqual([terms]);
  }
});

test('naming another member is refused alike whether or not it exists', async () => {
  const paths = LISTS.filter((path) => !/rates|prices|curves/.test(path)).map((path) =>
    path.replace('member=ALFA&', ''),
  );
  for (const path of [...paths, '/v1/ledger?format=csv', '/v1/facts?type=LimitSet']) {
    const ask = (member) => alfa.get(`${path}${path.includes('?') ? '&' : '?'}member=${member}`);
    const [real, unknown] = [await ask('ZULU'), await ask('NOBODY')];
    expect([real.status, real.body.detail], path).toEqual([403, unknown.body.detail]);
  }
});

test("another member's entry is not found, exactly as one that does not exist", async () => {
  const theirs = '20250204.ZULU.zulu-1.DI1F27.carry';
  await api.auditor.read(explanationOf(theirs));
  const answers = [];
  for (const id of [theirs, theirs.replace('zulu-1', 'none'), '20250204.ALFA.none.DI1F27.carry', 'nonsense']) {
    const { status, body } = await alfa.get(explanationOf(id));
    answers.push({ status, detail: body.detail });
  }
  expect(answers).toEqual(Array(4).fill({ status: 404, detail: 'The ledger has no entry with that id' }));
});

test("another's cursor is refused, and an edited one still gives only the member's rows", async () => {
  const theirs = (await api.member('ZULU').read('/v1/positions?limit=1')).next_cursor;
  expect((await alfa.get(`/v1/positions?cursor=${theirs}`)).status).toBe(400);

  const own = Buffer.from((await alfa.read('/v1/positions?limit=1')).next_cursor, 'base64url').toString();
  for (const member of ['ZULU', 'A']) {
    const edited = Buffer.from(own.replace('ALFA', member)).toString('base64url');
    expect(JSON.stringify(await alfa.read(`/v1/positions?cursor=${edited}`))).not.toMatch(ZULUS);
  }
});

test("a member's events have its own totals and alerts", async () => {
  const { events } = await alfa.get('/v1/events', { headers: { 'last-event-id': MONDAY } });
  const seen = await events.until(WEDNESDAY);
  await events.cancel();
  const dataOf = (name) => seen.filter(({ event }) => event === name).map(({ data }) => data);
  expect(dataOf('session_closed')).toEqual((await api.auditor.read(`/v1/sessions?member=ALFA&from=${TUESDAY}`)).items);
  expect(dataOf('alert')).toContainEqual(expect.objectContaining({ member: 'ALFA', trade_id: 't1' }));
  expect(JSON.stringify(seen)).not.toMatch(ZULUS);
});

test('metrics name no member', async () => {
  const text = await api.as(null).read('/metrics');
  expect(text).toContain('route="/v1/ledger/:entry_id/explanation"');
  expect(text).not.toMatch(/alfa|zulu/i);
});
