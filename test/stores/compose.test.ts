// What can be known of docker-compose.yml without an engine.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { parseAddress as logAddress } from '../../libs/log/src/eventstore/address';
import { parseAddress as projectionsAddress } from '../../libs/projections/src/postgres/address';

const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');
const { services, volumes } = parse(read('docker-compose.yml'));
const dockerfile = read(services.ajuste.build.dockerfile);

test.each(Object.entries(services))('%s is pinned, checked, on loopback and keeps its data', (_, service) => {
  const images = service.image ? [service.image] : dockerfile.match(/(?<=^FROM )\S+:\S+/gm);
  for (const image of images) expect(image).toMatch(/:v?\d+\.\d+/);
  expect(service.healthcheck?.test ?? (service.build && /^HEALTHCHECK/m.test(dockerfile))).toBeTruthy();
  for (const port of service.ports) expect(port).toMatch(/^127\.0\.0\.1:\d+:\d+$/);
  expect(Object.keys(volumes)).toContain(service.volumes[0].split(':')[0]);
});

test("ajuste's settings lead to the other services", () => {
  const { AJUSTE_LOG_URL, AJUSTE_PROJECTIONS_URL, AJUSTE_BROKERS } = services.ajuste.environment;
  const { kurrentdb, postgres, kafka } = services;
  expect(logAddress(AJUSTE_LOG_URL).hosts).toBe(`kurrentdb:${kurrentdb.environment.KURRENTDB_NODE_PORT}`);
  expect(projectionsAddress(AJUSTE_PROJECTIONS_URL).place).toBe(`postgres:5432/${postgres.environment.POSTGRES_DB}`);
  expect(kafka.environment.KAFKA_ADVERTISED_LISTENERS).toContain(`://${AJUSTE_BROKERS}`);
});
