import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ajuste } from '../support/command';
import { operationsOf, useServer } from './client';
import { fillBook, market, THURSDAY, WEDNESDAY } from './made-up-book';

const api = useServer(fillBook);
const cli = (...args) => ajuste([...args, '--data', api.data]);

const ANYONE = ['nobody', 'member', 'auditor', 'operator'];
const [SIGNED_IN, STAFF, OPERATOR] = [1, 2, 3].map((from) => ANYONE.slice(from));

/** Stated here apart from the server's own table, so that a new route, or a changed rule, fails until it is judged. */
const WHO_MAY = {
  'GET /health': ANYONE,
  'GET /openapi.json': ANYONE,
  'GET /docs': ANYONE,
  'GET /metrics': ANYONE,
  'GET /v1/me': SIGNED_IN,
  'GET /v1/sessions': SIGNED_IN,
  'GET /v1/events': SIGNED_IN,
  'GET /v1/positions': SIGNED_IN,
  'GET /v1/positions/summary': SIGNED_IN,
  'GET /v1/positions/history': SIGNED_IN,
  'GET /v1/ledger': SIGNED_IN,
  'GET /v1/ledger/totals': SIGNED_IN,
  'GET /v1/ledger/{entry_id}/explanation': SIGNED_IN,
  'GET /v1/statement': SIGNED_IN,
  'GET /v1/margin': SIGNED_IN,
  'GET /v1/alerts': SIGNED_IN,
  'GET /v1/facts': SIGNED_IN,
  'GET /v1/trades': SIGNED_IN,
  'GET /v1/rates': SIGNED_IN,
  'GET /v1/prices': SIGNED_IN,
  'GET /v1/curves': SIGNED_IN,
  'GET /v1/quote': SIGNED_IN,
  'POST /v1/reconciliations': SIGNED_IN,
  'GET /v1/status': STAFF,
  'GET /v1/feed': STAFF,
  'GET /v1/trail': STAFF,
  'GET /v1/verification': STAFF,
  'POST /v1/facts': OPERATOR,
  'POST /v1/facts/preview': OPERATOR,
  'POST /v1/imports': OPERATOR,
  'POST /v1/sessions/{date}/close': OPERATOR,
};

const PRICE_FILE = `date,ticker,price\n${WEDNESDAY},DI1F27,76990\n`;
const NEEDS = {
  history: { query: '?member=ALFA&account=a1&ticker=DI1F27' },
  facts: { query: '?type=TradeExecuted' },
  quote: { query: `?ticker=DI1F27&date=${WEDNESDAY}&rate=14.8` },
  reconcile: { body: PRICE_FILE },
  import: { body: PRICE_FILE },
  submit: { body: '[]' },
  preview: { body: '[]' },
};

test('every route has a rule, and answers each role as the rule says', async () => {
  const operations = operationsOf(api.document);
  expect(operations.map(({ method, path }) => `${method} ${path}`).sort()).toEqual(Object.keys(WHO_MAY).sort());

  const tokens = { nobody: null, member: api.token('member', 'ALFA'), ...api.tokens };
  for (const { method, path, operationId } of operations) {
    const { query = '', body } = NEEDS[operationId] ?? {};
    const url = path.replace('{date}', WEDNESDAY).replace('{entry_id}', '20250204.ALFA.a1.DI1F27.carry') + query;
    for (const role of ANYONE) {
      const answer = await api.call(tokens[role], method, url, { body });
      await answer.events?.cancel();
      const expected = WHO_MAY[`${method} ${path}`].includes(role) ? 200 : role === 'nobody' ? 401 : 403;
      expect(answer.status, `${role}: ${method} ${url} ${answer.body?.detail}`).toBe(expected);
    }
  }
});

test('HEAD has the rule of GET', async () => {
  const head = async (token, path) => (await api.request(token, path, { method: 'HEAD' })).status;
  expect([await head(null, '/health'), await head(null, '/v1/ledger')]).toEqual([200, 401]);
  expect(await head(api.tokens.auditor, '/v1/ledger?format=csv')).toBe(200);
  expect(await head(api.tokens.auditor, '/v1/events')).toBe(200);
});

test('a write that is denied leaves the log as it was', async () => {
  const before = await api.auditor.read('/v1/trail?limit=1');
  expect((await api.auditor.post('/v1/facts', market(THURSDAY))).status).toBe(403);
  expect(await api.auditor.read('/v1/trail?limit=1')).toEqual(before);
});

describe('a token', () => {
  const statusOf = async (token) => (await api.as(token).get('/v1/me')).status;

  test('is printed alone, names its holder, and works at once', async () => {
    const { stdout } = cli('token', 'create', '--role', 'member', '--member', ' 007 ', '--name', 'back office');
    const [, id] = /^ajuste_([0-9a-f]{12})_[0-9a-f]{64}\n$/.exec(stdout);
    const me = await api.as(stdout.trim()).read('/v1/me');
    expect(me).toEqual({ name: `back office (token ${id})`, role: 'member', member: '007' });
    expect(JSON.parse(cli('token', 'list', '--format', 'json').stdout).at(-1)).toEqual({
      ...{ id, role: 'member', member: '007', name: 'back office' },
      ...{ created: expect.stringMatching(/Z$/), revoked: null },
    });
  });

  test('counts only whole, and only in its header', async () => {
    const { operator } = api.tokens;
    expect(await statusOf(operator.slice(0, -1) + (operator.endsWith('0') ? '1' : '0'))).toBe(401);
    expect(await statusOf('ajuste_../../x')).toBe(401);
    const inUrl = await api.as(null).get(`/v1/me?access_token=${operator}`);
    expect([inUrl.status, inUrl.headers.get('www-authenticate')]).toEqual([401, 'Bearer']);
  });

  test('is refused from the moment that it is revoked, and its open events end', async () => {
    const token = api.token('auditor');
    const { events } = await api.as(token).get('/v1/events');
    expect(cli('token', 'revoke', token.split('_')[1]).status).toBe(0);
    expect(await statusOf(token)).toBe(401);
    expect(await events.until()).toEqual([]);
    expect(await statusOf(api.tokens.auditor)).toBe(200);
  });

  test('is in no file of the book, no export and no log', async () => {
    const exported = join(api.data, 'export.jsonl');
    expect(cli('export', exported).status).toBe(0);
    const files = readdirSync(api.data, { recursive: true }).map((name) => join(api.data, name));
    const texts = files.filter((path) => statSync(path).isFile()).map((path) => readFileSync(path, 'latin1'));
    const [, id, secret] = api.tokens.operator.split('_');
    expect([...texts, api.output.stderr].filter((text) => text.includes(secret))).toEqual([]);
    const { sha256 } = JSON.parse(readFileSync(join(api.data, 'tokens', `${id}.json`), 'utf8'));
    expect(readFileSync(exported, 'utf8')).not.toContain(sha256);
  });

  test('cannot be made with half a scope, nor revoked if unknown', () => {
    expect(cli('token', 'create', '--role', 'member').status).toBe(2);
    expect(cli('token', 'create', '--role', 'auditor', '--member', 'ALFA').status).toBe(2);
    expect(cli('token', 'revoke', '../log')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('no such token'),
    });
  });
});
