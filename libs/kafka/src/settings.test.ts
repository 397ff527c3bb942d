import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import { temporaryFolder } from '../../../test/support/folders';
import { kafkaSettings } from './settings';

const brokers = '127.0.0.1:9092';
const SECRET = 'made-up-s3cret';
const SASL = { AJUSTE_KAFKA_SASL: 'SCRAM-SHA-512', AJUSTE_KAFKA_USERNAME: 'house' };

test('there are no settings without a broker', () => {
  expect(kafkaSettings({}, { AJUSTE_BROKERS: '' })).toBeUndefined();
});

test('flags win over the environment', () => {
  const env = { AJUSTE_BROKERS: 'kafka://one:1, two:2', AJUSTE_TOPIC_PREFIX: 'house.b' };
  expect(kafkaSettings({}, env)).toMatchObject({ brokers: ['one:1', 'two:2'], topicPrefix: 'house.b' });
  expect(kafkaSettings({ brokers, topicPrefix: 'c' }, env)).toMatchObject({ brokers: [brokers], topicPrefix: 'c' });
  expect(kafkaSettings({ brokers }, {}).topicPrefix).toBe('ajuste');
});

test('a password comes from a file without its line end, and does not show when the settings are logged', () => {
  const file = join(temporaryFolder(), 'password');
  writeFileSync(file, `${SECRET}\r\n`);
  const settings = kafkaSettings({ brokers }, { ...SASL, AJUSTE_KAFKA_PASSWORD_FILE: file });
  expect(settings.security()).toEqual({ sasl: { mechanism: 'scram-sha-512', username: 'house', password: SECRET } });
  expect(JSON.stringify(settings) + inspect(settings, { depth: null, showHidden: true })).not.toContain(SECRET);
});

test.each([
  [{ AJUSTE_BROKERS: 'localhost' }, 'Broker 1 of --brokers or AJUSTE_BROKERS is not HOST:PORT'],
  [{ AJUSTE_BROKERS: `${brokers},localhost:65536` }, 'Broker 2 of'],
  [{ AJUSTE_BROKERS: `kafka://house:${SECRET}@${brokers}` }, 'in AJUSTE_KAFKA_USERNAME and AJUSTE_KAFKA_PASSWORD'],
  [{ AJUSTE_TOPIC_PREFIX: 'a_b' }, 'The topic prefix must be'],
  [{ AJUSTE_TOPIC_PREFIX: 'p'.repeat(65) }, 'The topic prefix must be'],
  [{ AJUSTE_KAFKA_TLS: 'yes' }, 'AJUSTE_KAFKA_TLS must be true or false'],
  [{ AJUSTE_KAFKA_TLS: 'false', AJUSTE_KAFKA_CA_FILE: 'LICENSE' }, 'is false, but a certificate'],
  [{ AJUSTE_KAFKA_CA_FILE: 'LICENSE' }, 'holds no PEM certificate'],
  [{ AJUSTE_KAFKA_CERT_FILE: 'LICENSE' }, 'go together'],
  [{ AJUSTE_KAFKA_CERT_FILE: 'LICENSE', AJUSTE_KAFKA_KEY_FILE: 'LICENSE' }, 'cannot be used'],
  [{ AJUSTE_KAFKA_PASSWORD: SECRET }, 'AJUSTE_KAFKA_SASL must be one of plain, scram-sha-256, scram-sha-512'],
  [SASL, 'SASL needs AJUSTE_KAFKA_USERNAME, and AJUSTE_KAFKA_PASSWORD'],
  [{ ...SASL, AJUSTE_KAFKA_PASSWORD_FILE: SECRET }, 'AJUSTE_KAFKA_PASSWORD_FILE does not name a file'],
])('%j is refused without repeating a secret', (env, cause) => {
  const read = () => kafkaSettings({}, { AJUSTE_BROKERS: brokers, ...env });
  expect(read).toThrow(cause);
  expect(read).toThrow(expect.objectContaining({ name: 'Refusal', message: expect.not.stringContaining(SECRET) }));
});
