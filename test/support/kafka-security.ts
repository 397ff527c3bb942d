import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { freePort } from '../../infra/local-kafka';

export const hasOpenssl = !spawnSync('openssl', ['version']).error;

/** Made up. The `restricted` user may do only what ACLs allow it. */
export const PASSWORD = 'made-up-s3cret';

function selfSigned(folder, name, protection) {
  const [cert, key] = [join(folder, `${name}.crt`), join(folder, `${name}.key`)];
  const request = 'req -x509 -newkey rsa:2048 -days 2 -addext subjectAltName=IP:127.0.0.1'.split(' ');
  execFileSync('openssl', [...request, '-subj', `/CN=${name}`, '-out', cert, '-keyout', key, ...protection], {
    stdio: 'ignore',
  });
  return { cert, key };
}

/** Options that give a local broker ACLs and two more listeners: SASL over TLS, and TLS with client certificates. */
export async function securedBroker(folder) {
  if (!hasOpenssl) return {};
  const broker = selfSigned(folder, 'broker', ['-nodes']);
  const client = selfSigned(folder, 'house', ['-passout', `pass:${PASSWORD}`]);
  const keystore = join(folder, 'broker.pem');
  writeFileSync(keystore, readFileSync(broker.key, 'utf8') + readFileSync(broker.cert, 'utf8'));
  const listeners = { SASL_SSL: await freePort(), SSL: await freePort() };
  const login = (mechanism, module) => ({
    [`listener.name.sasl_ssl.${mechanism}.sasl.jaas.config`]: `org.apache.kafka.common.security.${module};`,
  });
  const properties = {
    'ssl.keystore.type': 'PEM',
    'ssl.keystore.location': keystore,
    'ssl.truststore.type': 'PEM',
    'ssl.truststore.location': client.cert,
    'ssl.client.auth': 'required',
    'sasl.enabled.mechanisms': 'PLAIN,SCRAM-SHA-256,SCRAM-SHA-512',
    ...login('plain', `plain.PlainLoginModule required user_house="${PASSWORD}" user_restricted="${PASSWORD}"`),
    ...login('scram-sha-256', 'scram.ScramLoginModule required'),
    ...login('scram-sha-512', 'scram.ScramLoginModule required'),
    'authorizer.class.name': 'org.apache.kafka.metadata.authorizer.StandardAuthorizer',
    'super.users': 'User:ANONYMOUS;User:house;User:CN=house',
  };
  const scramUsers = [256, 512].map((bits) => `SCRAM-SHA-${bits}=[name=house,password=${PASSWORD}]`);
  const [sasl, mutual] = [listeners.SASL_SSL, listeners.SSL].map((port) => `127.0.0.1:${port}`);
  return { options: { listeners, properties, scramUsers }, security: { sasl, mutual, ca: broker.cert, client } };
}
