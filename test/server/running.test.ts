import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { parse } from 'yaml';
import { ajuste } from '../support/command';
import { temporaryFolder } from '../support/folders';
import { connect } from './client';
import { fillBook, manyTrades, market, MONDAY, trade, TUESDAY } from './made-up-book';

async function started(data = temporaryFolder(), options) {
  const api = await connect(data, options);
  onTestFinished(() => api.stop());
  return api;
}

const countOf = (data, ...report) => JSON.parse(ajuste([...report, '--data', data, '--format', 'json']).stdout).length;

test('reads and /health go on through a big import, close and verification, and see only whole sessions', async () => {
  const api = await started();
  await api.operator.write('/v1/facts', market(TUESDAY));
  const totals = new Set();
  async function readsDuring(work) {
    let [reads, done] = [0, false];
    const finished = work.finally(() => (done = true));
    for (; !done; reads++) {
      await api.as(null).read('/health');
      totals.add((await api.auditor.read('/v1/sessions')).items[0]?.entries ?? 0);
    }
    await finished;
    return reads;
  }
  await api.operator.write('/v1/imports', manyTrades(100_000));
  // A server that did this work itself would answer nothing from the start of the close to its end.
  expect(await readsDuring(api.operator.write(`/v1/sessions/${TUESDAY}/close`))).toBeGreaterThan(5);
  expect(await readsDuring(api.auditor.read('/v1/verification'))).toBeGreaterThan(5);
  expect(await readsDuring(api.operator.write('/v1/imports', manyTrades(100_000)))).toBeGreaterThan(5);
  expect([...totals]).toEqual([0, 100_000]);

  // More abandoned downloads than a caller may have open, and then a whole one.
  for (let n = 0; n < 20; n++) {
    const response = await api.request(api.tokens.auditor, '/v1/ledger?format=csv');
    expect(response.status).toBe(200);
    await response.body.cancel();
  }
  expect((await api.auditor.read('/v1/ledger?format=csv')).trim().split('\n')).toHaveLength(100_001);
});

test('every fact that was answered survives a kill', async () => {
  const api = await started();
  const answered = [];
  async function client(name) {
    for (let n = 0; ; n++) {
      await api.operator.write('/v1/facts', [trade(`${name}-${n}`)]);
      if (answered.push(`${name}-${n}`) === 200) api.child.kill('SIGKILL');
    }
  }
  await Promise.allSettled(Array.from({ length: 16 }, (_, name) => client(name)));
  expect(answered.length).toBeGreaterThanOrEqual(200);

  const again = await started(api.data);
  expect((await again.auditor.read('/v1/trades')).items.map(({ trade_id }) => trade_id)).toEqual(
    expect.arrayContaining(answered),
  );
});

test('SIGTERM ends the events, finishes an import that is still arriving, and exits with 0', async () => {
  const api = await started();
  const { events } = await api.auditor.get('/v1/events');
  const headers = { authorization: `Bearer ${api.tokens.operator}`, expect: '100-continue' };
  const upload = request(`${api.url}/v1/imports`, { method: 'POST', headers });
  await once(upload, 'continue');

  const stopped = api.stop();
  await events.until();
  const [response] = await once(upload.end(manyTrades(5000)), 'response');
  expect(response.resume().statusCode).toBe(200);
  expect(await stopped).toMatchObject({
    status: 0,
    stdout: `Listening on ${api.url}\n`,
    stderr: expect.stringContaining('"stopped"'),
  });
  expect(countOf(api.data, 'show', 'trades')).toBe(5000);
});

test('a port that is taken is told in a line', async () => {
  const { url, data } = await started();
  const { status, stderr } = ajuste(['serve', '--data', data, '--port', new URL(url).port]);
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/^Cannot serve on port \d+ .*address already in use.*\n$/),
  ]);
});

test('a fault of a store is told to staff and logged, but its paths are kept from others', async () => {
  const api = await started();
  const token = api.token('member', 'ALFA');
  writeFileSync(join(api.data, 'tokens', `${token.split('_')[1]}.json`), '{}');
  const { body } = await api.as(token).get('/v1/me');
  expect(body).toMatchObject({ status: 500, code: 'damaged' });
  expect(body.detail).not.toContain(api.data);
  await expect.poll(() => api.output.stderr, { timeout: 60_000 }).toContain('is damaged');
});

test('the metrics follow the book, and are the ones that the alert rules and the Grafana dashboard use', async () => {
  const api = await started();
  await fillBook(api);
  await api.operator.write('/v1/facts', [...market(MONDAY), {}]);
  const text = await api.as(null).read('/metrics');
  expect(text.split('\n').filter((line) => /^ajuste_(?!http)/.test(line))).toEqual(
    expect.arrayContaining([
      'ajuste_facts_total{result="new"} 27',
      'ajuste_facts_total{result="repeat"} 3',
      'ajuste_facts_total{result="invalid"} 1',
      'ajuste_close_duration_seconds_count 2',
      `ajuste_last_closed_session_timestamp_seconds ${Date.UTC(2025, 1, 5) / 1000}`,
      'ajuste_projection_lag_records 0',
      'ajuste_book_up 1',
    ]),
  );

  const infra = (path) => readFileSync(new URL(`../../infra/${path}`, import.meta.url), 'utf8');
  const rules = parse(infra('prometheus/alerts.yml')).groups.flatMap((group) => group.rules);
  const targets = JSON.parse(infra('grafana/ajuste.json')).panels.flatMap((panel) => panel.targets);
  const used = new Set([...rules, ...targets].flatMap(({ expr }) => expr.match(/ajuste_\w+/g) ?? []));
  expect([...used].filter((name) => !text.includes(`\n${name}`)).sort()).toEqual([
    // Shown only with brokers; kafka.test.ts has them.
    'ajuste_kafka_consume_lag_messages',
    'ajuste_kafka_publish_lag_entries',
    'ajuste_kafka_up',
  ]);
});
