import { pino } from 'pino';
import { expect, test } from 'vitest';
import { ROUTES } from './api/routes';
import { createApp } from './app';
import { AccessGuard } from './http/guard';

test('the routes that the application mounts are those of the table, each with its rule', async () => {
  const app = await createApp({ book: { data: 'unused' }, host: '127.0.0.1', port: 0 }, pino({ level: 'silent' }));
  const mounted = [];
  app
    .getHttpAdapter()
    .getInstance()
    .addHook('onRoute', ({ method, url, config }) => void mounted.push([`${method} ${url}`, config?.route]));
  await app.init();
  await app.close();
  const listed = Object.values(ROUTES).map((route) => [
    `${route.method} ${route.path.replace(/\{(\w+)\}/, ':$1')}`,
    route,
  ]);
  expect(Object.fromEntries(mounted.map(([name, route]) => [name.replace('HEAD', 'GET'), route]))).toEqual(
    Object.fromEntries(listed),
  );
});

test('a route without a rule is denied even to an operator', async () => {
  const operator = { callerOf: async () => ({ name: 'o', role: 'operator', member: null }) };
  const guard = new AccessGuard(operator, async () => ({ isAllowed: true }));
  const request = { routeOptions: { config: {} }, headers: {} };
  await expect(guard.canActivate({ switchToHttp: () => ({ getRequest: () => request }) })).rejects.toMatchObject({
    status: 403,
  });
});
