import { describe, expect, onTestFinished, test } from 'vitest';
import { temporaryFolder } from '../support/folders';
import { connect, formOf, useServer } from './client';
import { market, MONDAY } from './made-up-book';

const MIB = 1024 * 1024;
const api = useServer(undefined, () => ({ args: ['--max-upload', '1'] }));

/** Sent in chunks, so that no Content-Length tells its size. */
const unmeasured = (text) => ({ body: new Blob([text]).stream(), duplex: 'half' });

test('an empty book has empty reports', async () => {
  for (const list of [
    'positions',
    'positions/summary',
    'ledger',
    'ledger/totals',
    'statement',
    'margin',
    'alerts',
    'curves',
    'trail',
  ]) {
    expect(await api.auditor.read(`/v1/${list}`), list).toEqual({ items: [], next_cursor: null });
  }
  expect(await api.auditor.read('/v1/status')).toMatchObject({ records: 0, last_close: null });
});

test('a body over its limit gets 413, whether or not it says its size', async () => {
  const padded = (mib) => `[]${' '.repeat(mib * MIB - 2)}`;
  expect((await api.operator.post('/v1/facts', padded(8))).status).toBe(200);
  for (const [path, body] of [
    ['/v1/facts', `${padded(8)} `],
    ['/v1/imports', `${padded(1)} `],
  ]) {
    expect((await api.operator.post(path, body)).body).toMatchObject({ status: 413, code: 'too_large' });
    expect((await api.operator.post(path, undefined, unmeasured(body))).status).toBe(413);
  }
  const form = new Response(formOf({ 'big.csv': padded(3) }));
  const headers = { 'content-type': form.headers.get('content-type') };
  expect(
    (await api.operator.post('/v1/imports', undefined, { headers, ...unmeasured(await form.text()) })).status,
  ).toBe(413);
});

test('a batch, a page and a form have a largest size', async () => {
  const [fact] = market(MONDAY);
  expect((await api.operator.post('/v1/facts', Array(10_001).fill(fact))).body.problems[0].cause).toContain(
    'more than 10000',
  );
  expect(await api.operator.write('/v1/facts', Array(10_000).fill(fact))).toMatchObject({ new: 1, repeat: 9999 });
  expect((await api.auditor.get('/v1/ledger?limit=10000')).status).toBe(200);
  expect((await api.auditor.get('/v1/ledger?limit=10001')).body).toMatchObject({
    status: 400,
    problems: [{ field: 'limit' }],
  });
  const files = Object.fromEntries(Array.from({ length: 101 }, (_, n) => [`${n}.jsonl`, JSON.stringify(fact)]));
  expect((await api.operator.post('/v1/imports', formOf(files))).body.detail).toContain('at most 100 files');
});

test('a misspelt or empty filter is refused, not passed over', async () => {
  expect((await api.auditor.get('/v1/positions?membr=ALFA&account=')).body.problems).toEqual([
    { field: 'account', cause: 'is empty' },
    { field: 'membr', cause: 'is not a parameter of this route' },
  ]);
});

test('a caller has 16 streams at most, and gets them back as they end', async () => {
  const open = [];
  for (let n = 0; n < 16; n++) open.push((await api.auditor.get('/v1/events')).events);
  const download = async (caller) => (await caller.get('/v1/rates?format=csv')).status;
  expect([await download(api.auditor), await download(api.operator)]).toEqual([429, 200]);
  await Promise.all(open.map((events) => events.cancel()));
  await expect.poll(() => download(api.auditor), { timeout: 60_000 }).toBe(200);
});

test('a caller over its rate gets 429, and neither another caller nor /health does', async () => {
  const strict = await connect(temporaryFolder(), { args: ['--rate-limit', '5'] });
  onTestFinished(() => strict.stop());
  const statuses = async (caller, path) =>
    (await Promise.all(Array.from({ length: 6 }, () => caller.get(path)))).map(({ status }) => status).sort();
  expect(await statuses(strict.auditor, '/v1/me')).toEqual([200, 200, 200, 200, 200, 429]);
  expect(Number((await strict.auditor.get('/v1/me')).headers.get('retry-after'))).toBeGreaterThan(0);
  // The request for the OpenAPI document came from this address too.
  expect(await statuses(strict.as('wrong'), '/v1/me')).toEqual([401, 401, 401, 401, 429, 429]);
  expect(await statuses(strict.as(null), '/health')).toEqual(Array(6).fill(200));
  expect((await strict.operator.get('/v1/me')).status).toBe(200);
});

describe('every answer', () => {
  test.each(['/', '/docs', '/v1/me', '/v1/nothing', '/v1/rates?format=csv'])(
    'such as %s has the security headers',
    async (path) => {
      const response = await api.request(api.tokens.auditor, path);
      await response.arrayBuffer();
      const policy = response.headers.get('content-security-policy');
      expect(policy).toContain("default-src 'none'");
      expect(policy).toContain("frame-ancestors 'none'");
      expect(policy).not.toMatch(/unsafe|https?:|\*/);
      expect(response.headers.get('x-content-type-options')).toBe('nosniff');
      expect(response.headers.get('access-control-allow-origin')).toBeNull();
    },
  );

  test('of the API is kept out of caches', async () => {
    expect((await api.auditor.get('/v1/positions')).headers.get('cache-control')).toBe('no-store');
  });

  test("is logged as JSON under its request's id, without the URL or the token", async () => {
    const headers = { 'x-request-id': 'job-42' };
    const answer = await api.auditor.get(`/v1/positions?token=${api.tokens.auditor}`, { headers });
    expect([answer.headers.get('x-request-id'), answer.body.request_id]).toEqual(['job-42', 'job-42']);
    const lost = await api.auditor.get(`/v1/${api.tokens.auditor}`);
    expect(JSON.stringify(lost.body)).not.toContain(api.tokens.auditor);

    await expect.poll(() => api.output.stderr, { timeout: 60_000 }).toContain(lost.body.request_id);
    const lines = api.output.stderr
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    expect(lines.filter(({ request_id }) => request_id === 'job-42')).toMatchObject([
      { level: 'info', method: 'GET', route: '/v1/positions', status: 400, caller: expect.stringMatching(/^token /) },
    ]);
    expect(api.output.stderr).not.toContain(api.tokens.auditor);
  });
});
