import { consumeFacts, kafkaSettings, publishLedger } from '@ajuste/kafka';
import kafkajs from 'kafkajs';
import { expect, test } from 'vitest';
import { ajuste } from '../../support/command';
import { eventually, topicSpace } from '../../support/kafka-client';
import { PASSWORD } from '../../support/kafka-security';
import { expectLedgers } from '../expect-ledger';
import { MONDAY, sampleBook, trade } from '../sample';

const { AclOperationTypes, AclPermissionTypes, AclResourceTypes, ResourcePatternTypes } = kafkajs;

/** As docs/ledger-feed.md lists them. */
const ACLS = { TOPIC: ['CREATE', 'DESCRIBE_CONFIGS', 'READ', 'WRITE'], GROUP: ['READ'] };

export function security(kafka) {
  const sasl = (added) => ({
    AJUSTE_BROKERS: kafka.security.sasl,
    AJUSTE_KAFKA_CA_FILE: kafka.security.ca,
    AJUSTE_KAFKA_SASL: 'plain',
    AJUSTE_KAFKA_USERNAME: 'house',
    AJUSTE_KAFKA_PASSWORD: PASSWORD,
    ...added,
  });
  const mutual = () => ({
    AJUSTE_BROKERS: kafka.security.mutual,
    AJUSTE_KAFKA_CA_FILE: kafka.security.ca,
    AJUSTE_KAFKA_CERT_FILE: kafka.security.client.cert,
    AJUSTE_KAFKA_KEY_FILE: kafka.security.client.key,
    AJUSTE_KAFKA_KEY_PASSPHRASE: PASSWORD,
  });

  test.each([
    ['PLAIN', sasl],
    ['SCRAM-SHA-256', () => sasl({ AJUSTE_KAFKA_SASL: 'scram-sha-256' })],
    ['SCRAM-SHA-512', () => sasl({ AJUSTE_KAFKA_SASL: 'scram-sha-512' })],
    ['a client certificate', mutual],
  ])('it publishes over TLS with %s', async (_, env) => {
    const space = topicSpace(kafka);
    const { book } = await sampleBook([trade(1)], MONDAY);
    await publishLedger(book, kafkaSettings({ topicPrefix: space.prefix }, env()));
    await expectLedgers(space, book, ['120']);
  });

  test.each([
    ['a wrong password', { AJUSTE_KAFKA_PASSWORD: `${PASSWORD}!` }, 'SASL PLAIN authentication failed'],
    ['no CA', { AJUSTE_KAFKA_CA_FILE: '', AJUSTE_KAFKA_TLS: 'true' }, 'certificate. Check AJUSTE_KAFKA_CA_FILE'],
    ['no TLS', { AJUSTE_KAFKA_CA_FILE: '' }, 'The listener may need AJUSTE_KAFKA_TLS'],
    ['no SASL', { AJUSTE_KAFKA_SASL: '', AJUSTE_KAFKA_USERNAME: '', AJUSTE_KAFKA_PASSWORD: '' }, 'AJUSTE_KAFKA_SASL'],
  ])('with %s the command says so in one line, and shows no secret', async (_, added, cause) => {
    const { flags } = await sampleBook([trade(1)], MONDAY);
    const { status, stdout, stderr } = ajuste(['publish', ...flags], { env: sasl(added) });
    expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
    expect(stderr.trimEnd().split('\n')).toEqual([expect.stringContaining(cause)]);
    expect(stderr).not.toContain(PASSWORD);
  });

  test('the ACLs that the manual lists are enough', async () => {
    const space = topicSpace(kafka);
    const settings = kafkaSettings({ topicPrefix: space.prefix }, sasl({ AJUSTE_KAFKA_USERNAME: 'restricted' }));
    const { book } = await sampleBook([trade(1)], MONDAY);
    await expect(publishLedger(book, settings)).rejects.toThrow('lists the ACLs that Ajuste needs');

    const acl = Object.entries(ACLS).flatMap(([resource, operations]) =>
      operations.map((operation) => ({
        resourceType: AclResourceTypes[resource],
        resourceName: `${space.prefix}.`,
        resourcePatternType: ResourcePatternTypes.PREFIXED,
        principal: 'User:restricted',
        host: '*',
        operation: AclOperationTypes[operation],
        permissionType: AclPermissionTypes.ALLOW,
      })),
    );
    await space.admin((admin) => admin.createAcls({ acl }));
    await eventually(() => publishLedger(book, settings));
    await expectLedgers(space, book, ['120']);
    await consumeFacts(book, settings);
    await space.send(space.facts, [trade(2), { value: 'no fact' }]);
    expect(await consumeFacts(book, settings, { fromBeginning: true })).toEqual({ new: 1, repeats: 0, rejected: 1 });
  });
}
