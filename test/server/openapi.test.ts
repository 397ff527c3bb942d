import fc from 'fast-check';
import { expect, test } from 'vitest';
import { operationsOf, useServer } from './client';
import { fillBook, MONDAY, TUESDAY, WEDNESDAY } from './made-up-book';

const api = useServer(fillBook);

test('the document is the one in docs/, where a change to the API shows (vitest -u writes it)', async () => {
  await expect(`${JSON.stringify(api.document, null, 2)}\n`).toMatchFileSnapshot('../../docs/openapi.json');
});

test('the docs page has every route and type, and loads nothing', async () => {
  const page = await api.as(null).read('/docs');
  for (const { method, path } of operationsOf(api.document)) expect(page).toContain(`<h3>${method} ${path}</h3>`);
  for (const [, anchor] of page.matchAll(/href="#(\w+)"/g)) expect(page).toContain(`id="${anchor}"`);
  expect(page).not.toMatch(/<script|src=|https?:|@import|url\(/);
});

const PLAUSIBLE = {
  date: [MONDAY, TUESDAY, WEDNESDAY, '2025-02-08', '2000-01-01', '2099-12-31'],
  ticker: ['DI1F27', 'DI1F29', 'DDIF26', 'DAPK27', 'IAPF06', 'DI1F00', 'DI1Z99', 'D12F27C001400'],
  contract: ['DI1', 'DAP'],
  entry_id: ['20250204.ALFA.a1.DI1F27.carry', '20250204.ALFA.a1.XX.carry', '99990101.ALFA.~00.DI1F27.x'],
  other: ['ALFA', 'a1', '1', '14.8', '77000'],
};
const AWKWARD = [
  '',
  ' ',
  '\0',
  '-1',
  '0',
  '-100',
  '1e999',
  '9'.repeat(15),
  '2025-02-30',
  '2025-02',
  '__proto__',
  "';--",
  '%',
  '../x',
  '𝒳',
  'x'.repeat(3000),
];

const resolve = (schema) => (schema.$ref ? api.document.components.schemas[schema.$ref.split('/').at(-1)] : schema);

/** Mostly right, so that a request gets past validation to the book as often as not. */
function valueFor(name, schema) {
  const words = schema.enum ?? (schema.const && [schema.const]) ?? schema.anyOf?.find((one) => one.enum)?.enum;
  const likely = words ?? PLAUSIBLE[schema.format ?? name] ?? PLAUSIBLE.other;
  return fc.oneof({ weight: 10, arbitrary: fc.constantFrom(...likely) }, fc.constantFrom(...AWKWARD), fc.string());
}

function recordOf(fields, required, value) {
  const optional = (name, arbitrary) =>
    required.includes(name)
      ? arbitrary
      : fc.oneof(fc.constant(undefined), fc.constant(undefined), fc.constant(undefined), arbitrary);
  return fc.record(Object.fromEntries(fields.map(([name, schema]) => [name, optional(name, value(name, schema))])));
}

function bodyFor({ requestBody }) {
  const json = requestBody?.content['application/json'];
  const junk = fc.oneof(
    fc.uint8Array(),
    fc.json(),
    fc.constantFrom('PK\x03\x04', '<a', '['.repeat(100_000) + ']'.repeat(100_000)),
  );
  if (!json)
    return requestBody
      ? fc.oneof(junk, fc.constant(`date,ticker,price\n${MONDAY},DI1F27,77000\n`))
      : fc.constant(undefined);
  const anyJson = (name, schema) => fc.oneof({ weight: 12, arbitrary: valueFor(name, schema) }, fc.jsonValue());
  const facts = json.schema.items.anyOf
    .map(resolve)
    .map(({ properties, required }) => recordOf(Object.entries(properties), required, anyJson));
  return fc.oneof(junk, {
    weight: 4,
    arbitrary: fc.array(fc.oneof(...facts), { maxLength: 30, size: 'max' }).map((list) => JSON.stringify(list)),
  });
}

test('no request generated from the document, however malformed, gets a 500', async () => {
  const callers = [api.tokens.operator, api.tokens.operator, api.token('member', 'ALFA')];
  const seen = new Set();
  for (const operation of operationsOf(api.document).filter(({ path }) => path.startsWith('/v1'))) {
    const { method, path, parameters } = operation;
    const required = parameters.filter((parameter) => parameter.required).map(({ name }) => name);
    const values = recordOf(
      parameters.map(({ name, schema }) => [name, schema]),
      required,
      valueFor,
    );
    const count = parameters.length > 0 || operation.requestBody ? 60 : 1;

    for (const [given, body, token] of fc.sample(fc.tuple(values, bodyFor(operation), fc.constantFrom(...callers)), {
      seed: 7,
      numRuns: count,
    })) {
      const inQuery = parameters.filter((parameter) => parameter.in === 'query' && given[parameter.name] !== undefined);
      const query = new URLSearchParams(inQuery.map(({ name }) => [name, given[name]]));
      const url = `${path.replace(/\{(\w+)\}/, (_, name) => encodeURIComponent(given[name]))}?${query}`;
      const answer = await api.call(token, method, url, { body });
      await answer.events?.cancel();
      expect(answer.status, `${method} ${url} ${body}\n${api.output.stderr.slice(-1500)}`).toBeLessThan(500);
      seen.add(answer.status);
    }
  }
  expect([...seen]).toEqual(expect.arrayContaining([200, 400, 403, 404]));
  expect(await api.auditor.read('/v1/verification')).toMatchObject({ ok: true });
});

test.each([
  '/v1/ledger/%E0%A4%A/explanation',
  '/v1/positions?member=a&member=b',
  '/v1/positions?cursor=e30',
  '/v1/ledger?limit=1.5',
])('%s gets a problem with status 400', async (path) => {
  expect((await api.auditor.get(path)).body).toMatchObject({ status: 400, code: 'invalid' });
});
