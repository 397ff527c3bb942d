import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll } from 'vitest';
import { freePort, localKafkaLacks, SINGLE_NODE, startLocalKafka } from '../../infra/local-kafka';
import { securedBroker } from './kafka-security';
import { describeIf } from './shared';

// Real brokers for tests. The suites of one test file share one, so each test takes a topic prefix of its own.

const IMAGE = 'apache/kafka:4.1.1';
const { AJUSTE_TEST_BROKERS, AJUSTE_TEST_CONTAINERS } = process.env;
const lacking = localKafkaLacks();

const endings = [];
afterAll(async () => {
  for (const end of endings.reverse()) await end();
});

function once(start) {
  let started;
  return () => (started ??= start());
}

const local = once(async () => {
  const folder = mkdtempSync(join(tmpdir(), 'ajuste-kafka-'));
  endings.push(() => rmSync(folder, { recursive: true, force: true }));
  const { options, security } = await securedBroker(folder);
  const broker = await startLocalKafka({ folder, ...options });
  endings.push(() => broker.stop('SIGKILL'));
  return { ...broker, security };
});

const container = once(async () => {
  const { GenericContainer, Wait } = await import('testcontainers');
  const port = await freePort();
  const properties = {
    ...SINGLE_NODE,
    'controller.quorum.voters': '1@localhost:9093',
    listeners: 'PLAINTEXT://:9092,CONTROLLER://localhost:9093',
    'advertised.listeners': `PLAINTEXT://127.0.0.1:${port}`,
    'listener.security.protocol.map': 'PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT',
  };
  const variable = (name) => `KAFKA_${name.toUpperCase().replaceAll('.', '_')}`;
  const started = await new GenericContainer(IMAGE)
    .withEnvironment(
      Object.fromEntries(Object.entries(properties).map(([name, value]) => [variable(name), `${value}`])),
    )
    .withExposedPorts({ container: 9092, host: port })
    .withWaitStrategy(Wait.forLogMessage('Kafka Server started'))
    .start();
  endings.push(() => started.stop());
  return { brokers: `127.0.0.1:${port}` };
});

function describeWith(start, lacks, name, suite) {
  return describeIf(!lacks, `there is no Kafka broker: ${lacks}`, name, () => {
    const kafka = {};
    beforeAll(async () => void Object.assign(kafka, await start()));
    suite(kafka);
  });
}

/** The suite gets an object that has `brokers` by the time that its tests run. */
export function describeWithKafka(name, suite) {
  if (AJUSTE_TEST_BROKERS) return describeWith(() => ({ brokers: AJUSTE_TEST_BROKERS }), undefined, name, suite);
  if (AJUSTE_TEST_CONTAINERS) return describeWith(container, undefined, name, suite);
  return describeWithLocalKafka(name, suite);
}

/** For a suite that must own its broker: the object also has `stop`, `start` and `security`. */
export function describeWithLocalKafka(name, suite) {
  return describeWith(local, lacking, name, suite);
}
