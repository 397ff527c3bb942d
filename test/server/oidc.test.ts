import { once } from 'node:events';
import { createServer } from 'node:http';
import { exportJWK, generateKeyPair, SignJWT, UnsecuredJWT } from 'jose';
import { afterAll, expect, test } from 'vitest';
import { ajuste } from '../support/command';
import { useServer } from './client';
import { fillBook, market, THURSDAY } from './made-up-book';

const [ours, strangers] = [await generateKeyPair('RS256'), await generateKeyPair('RS256')];
const jwk = { ...(await exportJWK(ours.publicKey)), kid: 'one' };

let providerIsUp = false;
const provider = createServer(({ url }, response) => {
  const pages = {
    '/.well-known/openid-configuration': { issuer, jwks_uri: `${issuer}/keys` },
    '/keys': { keys: [jwk] },
  };
  response.writeHead(providerIsUp ? 200 : 502).end(JSON.stringify(pages[url]));
});
await once(provider.listen(0, '127.0.0.1'), 'listening');
const issuer = `http://127.0.0.1:${provider.address().port}`;
afterAll(() => provider.close());

const api = useServer(fillBook, () => ({ args: ['--oidc-issuer', issuer], env: { AJUSTE_OIDC_AUDIENCE: 'ajuste' } }));

const now = () => Math.floor(Date.now() / 1000);
const claimsWith = (changes) => ({
  iss: issuer,
  aud: 'ajuste',
  sub: 'u-17',
  exp: now() + 600,
  ajuste_role: 'operator',
  ...changes,
});
const jwt = (changes, key = ours.privateKey, header = {}) =>
  new SignJWT(claimsWith(changes)).setProtectedHeader({ alg: 'RS256', kid: 'one', ...header }).sign(key);
const me = async (token) => api.as(await token).get('/v1/me');

test("while the provider is down its tokens get 503, the book's own work, and it is tried again", async () => {
  expect((await me(jwt())).status).toBe(503);
  expect((await me(api.tokens.auditor)).status).toBe(200);
  providerIsUp = true;
  expect((await me(jwt())).body).toEqual({ name: 'oidc u-17', role: 'operator', member: null });
});

test('a fact records the subject that sent it', async () => {
  await api.as(await jwt()).write('/v1/facts', market(THURSDAY));
  expect((await api.auditor.read('/v1/trail?limit=1')).items[0].by).toBe('oidc u-17');
});

test("a member's JWT is kept to that member, whatever other role it lists", async () => {
  const alfa = api.as(await jwt({ ajuste_role: ['operator', 'member'], ajuste_member: 'ALFA' }));
  expect(await alfa.read('/v1/positions')).toEqual(await api.auditor.read('/v1/positions?member=ALFA'));
  expect((await alfa.post('/v1/facts', [])).status).toBe(403);
});

test.each([
  ['another issuer', 401, () => jwt({ iss: `${issuer}/other` })],
  ['another audience', 401, () => jwt({ aud: 'payroll' })],
  ['a past expiry', 401, () => jwt({ exp: now() - 60 })],
  ['no expiry', 401, () => jwt({ exp: undefined })],
  ['a start in the future', 401, () => jwt({ nbf: now() + 600 })],
  ['no subject', 401, () => jwt({ sub: undefined })],
  ["another's signature", 401, () => jwt({}, strangers.privateKey)],
  ['an unknown key', 401, () => jwt({}, strangers.privateKey, { kid: 'two' })],
  ['a shared-secret algorithm', 401, () => jwt({}, Buffer.from(jwk.n), { alg: 'HS256' })],
  ['no signature', 401, () => new UnsecuredJWT(claimsWith()).encode()],
  ['no JSON in it', 401, () => 'a.b.c'],
  ['no role', 403, () => jwt({ ajuste_role: undefined })],
  ['an unknown role', 403, () => jwt({ ajuste_role: 'admin' })],
  ['the role of member and no member', 403, () => jwt({ ajuste_role: 'member' })],
  ['the role of member and an empty member', 403, () => jwt({ ajuste_role: 'member', ajuste_member: '' })],
])('a JWT with %s gets %i', async (_fault, status, make) => {
  expect((await me(make())).status).toBe(status);
});

test('the server does not start with an issuer that is not https, or with no audience', () => {
  const serve = (...flags) => ajuste(['serve', '--data', api.data, '--port', '0', '--oidc-issuer', ...flags]);
  const plain = serve(issuer.replace('http', 'ftp'), '--oidc-audience', 'ajuste');
  expect(plain).toMatchObject({ status: 1, stderr: expect.stringContaining('must be an https URL') });
  expect(serve(issuer).status).toBe(2);
});
