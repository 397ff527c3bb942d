import { readFileSync } from 'node:fs';
import { createSecureContext, type ConnectionOptions } from 'node:tls';
import { Refusal } from '@ajuste/calendar';
import type { SASLOptions } from 'kafkajs';
import { DEFAULT_PREFIX, MAX_PREFIX_LENGTH } from './topic-names';

export interface KafkaFlags {
  /** `HOST:PORT`, or several with commas between. By default `AJUSTE_BROKERS`. */
  readonly brokers?: string;
  /** By default `AJUSTE_TOPIC_PREFIX`, or else `ajuste`. */
  readonly topicPrefix?: string;
}

export interface KafkaSettings {
  readonly brokers: readonly string[];
  readonly topicPrefix: string;
  /** A function, so that printing or logging the settings shows no secret. */
  readonly security: () => { ssl?: ConnectionOptions; sasl?: SASLOptions };
}

type Environment = Readonly<Record<string, string | undefined>>;

const MECHANISMS = ['plain', 'scram-sha-256', 'scram-sha-512'] as const;
const MAX_PORT = 65_535;
const PREFIX = new RegExp(`^[A-Za-z0-9][A-Za-z0-9.-]{0,${MAX_PREFIX_LENGTH - 1}}$`);

/** The error never repeats the text, which may be a URL with a password in it. */
function brokerAddress(text: string, index: number): string {
  const [, host, port] = /^(?:kafka:\/\/)?([\w.-]+):(\d{1,5})\/?$/.exec(text.trim()) ?? [];
  if (host && Number(port) >= 1 && Number(port) <= MAX_PORT) return `${host}:${Number(port)}`;
  const advice = text.includes('@')
    ? 'give a user and a password in AJUSTE_KAFKA_USERNAME and AJUSTE_KAFKA_PASSWORD'
    : 'write it as 127.0.0.1:9092, with commas between brokers';
  throw new Refusal(`Broker ${index + 1} of --brokers or AJUSTE_BROKERS is not HOST:PORT: ${advice}.`);
}

/** The error does not repeat the value either: a key or a password is easily pasted in place of its path. */
function fileNamedBy(env: Environment, name: string): string | undefined {
  const path = env[name];
  try {
    return path ? readFileSync(path, 'utf8') : undefined;
  } catch (error) {
    throw new Refusal(`${name} does not name a file that can be read (${(error as NodeJS.ErrnoException).code}).`);
  }
}

function tlsOf(env: Environment): ConnectionOptions | undefined {
  const [ca, cert, key] = ['CA', 'CERT', 'KEY'].map((part) => fileNamedBy(env, `AJUSTE_KAFKA_${part}_FILE`));
  const hasFiles = (ca ?? cert ?? key) !== undefined;
  const wanted = env.AJUSTE_KAFKA_TLS?.toLowerCase() || String(hasFiles);
  if (wanted !== 'true' && wanted !== 'false') throw new Refusal('AJUSTE_KAFKA_TLS must be true or false.');
  if (wanted === 'false') {
    if (hasFiles) throw new Refusal('AJUSTE_KAFKA_TLS is false, but a certificate or a key is given.');
    return undefined;
  }
  if (ca?.includes('-----BEGIN') === false) throw new Refusal('AJUSTE_KAFKA_CA_FILE holds no PEM certificate.');
  if (!cert !== !key) throw new Refusal('AJUSTE_KAFKA_CERT_FILE and AJUSTE_KAFKA_KEY_FILE go together.');
  try {
    return { secureContext: createSecureContext({ ca, cert, key, passphrase: env.AJUSTE_KAFKA_KEY_PASSPHRASE }) };
  } catch (error) {
    throw new Refusal(`AJUSTE_KAFKA_CERT_FILE and AJUSTE_KAFKA_KEY_FILE cannot be used: ${(error as Error).message}.`);
  }
}

function saslOf(env: Environment): SASLOptions | undefined {
  const username = env.AJUSTE_KAFKA_USERNAME;
  const password = env.AJUSTE_KAFKA_PASSWORD || fileNamedBy(env, 'AJUSTE_KAFKA_PASSWORD_FILE')?.replace(/\r?\n$/, '');
  if (!env.AJUSTE_KAFKA_SASL && !username && !password) return undefined;
  const mechanism = MECHANISMS.find((name) => name === env.AJUSTE_KAFKA_SASL?.toLowerCase());
  if (!mechanism) throw new Refusal(`AJUSTE_KAFKA_SASL must be one of ${MECHANISMS.join(', ')}.`);
  if (!username || !password) {
    throw new Refusal('SASL needs AJUSTE_KAFKA_USERNAME, and AJUSTE_KAFKA_PASSWORD or AJUSTE_KAFKA_PASSWORD_FILE.');
  }
  return { mechanism, username, password };
}

/** Nothing if no broker is named. Secrets come from the environment alone, as a flag shows in the process list. */
export function kafkaSettings(flags: KafkaFlags, env: Environment = process.env): KafkaSettings | undefined {
  const brokers = (flags.brokers || env.AJUSTE_BROKERS || undefined)?.split(',').map(brokerAddress);
  if (!brokers) return undefined;
  const topicPrefix = flags.topicPrefix || env.AJUSTE_TOPIC_PREFIX || DEFAULT_PREFIX;
  if (!PREFIX.test(topicPrefix)) {
    throw new Refusal(
      `The topic prefix must be up to ${MAX_PREFIX_LENGTH} letters, digits, dots and dashes, from a letter or a digit.`,
    );
  }
  const [ssl, sasl] = [tlsOf(env), saslOf(env)];
  return { brokers, topicPrefix, security: () => ({ ssl, sasl: sasl && { ...sasl } }) };
}
