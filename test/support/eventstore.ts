import { randomBytes } from 'node:crypto';
import { afterAll, beforeAll, onTestFinished } from 'vitest';
import { EventStoreNode } from './eventstore-server';

const IMAGE = 'kurrentplatform/kurrentdb:26.0.3';

async function startContainer() {
  const { GenericContainer, Wait } = await import('testcontainers');
  const container = await new GenericContainer(IMAGE)
    .withEnvironment({ KURRENTDB_INSECURE: 'true', KURRENTDB_CLUSTER_SIZE: '1', KURRENTDB_TELEMETRY_OPTOUT: 'true' })
    .withExposedPorts(2113)
    .withWaitStrategy(Wait.forHealthCheck())
    .start();
  return {
    url: `esdb://${container.getHost()}:${container.getMappedPort(2113)}?tls=false`,
    stop: () => container.stop(),
  };
}

function start() {
  const { AJUSTE_TEST_LOG_URL, AJUSTE_TEST_CONTAINERS } = process.env;
  if (AJUSTE_TEST_LOG_URL) return { url: AJUSTE_TEST_LOG_URL, stop() {} };
  return AJUSTE_TEST_CONTAINERS ? startContainer() : new EventStoreNode().start();
}

/**
 * An EventStoreDB for the enclosing suite: the one at AJUSTE_TEST_LOG_URL, a container if AJUSTE_TEST_CONTAINERS is
 * set, or else the stand-in. `newBook()` is the URL of an empty book. The stand-in answers from the test's own
 * process, so a command that uses it must be run with `startAjuste`, which does not block.
 */
export function useEventStore() {
  let server;
  beforeAll(async () => void (server = await start()));
  afterAll(async () => void (await server?.stop()));
  return {
    newBook: () => `${server.url}${server.url.includes('?') ? '&' : '?'}book=test_${randomBytes(6).toString('hex')}`,
  };
}

/** A stand-in for one test, which may look into it and make it fail. */
export async function eventStoreNode(credentials) {
  const node = await new EventStoreNode().start(credentials);
  onTestFinished(() => node.stop());
  return node;
}
