import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import type { IncomingMessage } from 'node:http';
import { fileURLToPath } from 'node:url';
import helmet from '@fastify/helmet';
import rateLimit from '@fastify/rate-limit';
import staticFiles from '@fastify/static';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { LogController, type FastifyInstance } from 'fastify';
import type { Logger } from 'pino';
import { DOCS_STYLE_HASH } from '../api/docs-page';
import type { Metrics } from '../services/metrics';
import { sendProblem } from './problems';

const DASHBOARD = fileURLToPath(new URL('./dashboard', import.meta.url));
const REQUEST_ID = /^[\w-]{1,64}$/;
/** An entry's id holds three names, each of which may be escaped byte by byte. */
const MAX_PARAMETER_LENGTH = 8000;
/** To receive a request, not to answer it. */
const RECEIVE_MS = 600_000;

const CONTENT_SECURITY_POLICY = {
  'default-src': ["'none'"],
  'script-src': ["'self'"],
  'style-src': ["'self'", `'${DOCS_STYLE_HASH}'`],
  'img-src': ["'self'", 'data:'],
  'font-src': ["'self'"],
  'connect-src': ["'self'"],
  'base-uri': ["'none'"],
  'form-action': ["'none'"],
  'frame-ancestors': ["'none'"],
};

function observe(server: FastifyInstance, metrics: Metrics): void {
  server.addHook('onRequest', (request, reply, done) => {
    reply.header('x-request-id', request.id);
    if (request.routeOptions.config.route) reply.header('cache-control', 'no-store');
    done();
  });
  // The route's pattern stands for the URL, which may name a member or hold a secret.
  server.addHook(
    'onResponse',
    ({ method, routeOptions, caller, ip, log }, { statusCode: status, elapsedTime }, done) => {
      const route = routeOptions.url ?? 'none';
      metrics.requestSeconds.observe({ method, route, status }, elapsedTime / 1000);
      log.info({ method, route, status, ms: Math.round(elapsedTime), caller: caller?.name, ip }, 'answered');
      done();
    },
  );
}

/** All of HTTP that comes before a route: ids, logs, headers, the rate's counter and the dashboard's files. */
export async function createAdapter(log: Logger, metrics: Metrics): Promise<FastifyAdapter> {
  const adapter = new FastifyAdapter({
    loggerInstance: log,
    logController: new LogController({ disableRequestLogging: true, requestIdLogLabel: 'request_id' }),
    genReqId: ({ headers }: IncomingMessage) =>
      REQUEST_ID.exec(String(headers['x-request-id'] ?? ''))?.[0] ?? randomUUID(),
    frameworkErrors: sendProblem,
    requestTimeout: RECEIVE_MS,
    return503OnClosing: false,
    skipMiddie: true,
    routerOptions: { maxParamLength: MAX_PARAMETER_LENGTH },
  });
  const server = adapter.getInstance<FastifyInstance>();
  server.decorateRequest('caller', null);
  server.removeAllContentTypeParsers();
  server.addContentTypeParser('*', (_request, _body, done) => done(null));
  observe(server, metrics);

  await server.register(helmet, {
    contentSecurityPolicy: { useDefaults: false, directives: CONTENT_SECURITY_POLICY },
    frameguard: { action: 'deny' },
  });
  await server.register(rateLimit, { global: false });
  if (existsSync(DASHBOARD)) await server.register(staticFiles, { root: DASHBOARD, wildcard: false });
  return adapter;
}
