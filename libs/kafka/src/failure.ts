import { Refusal } from '@ajuste/calendar';
import type { KafkaSettings } from './settings';

/** What kafkajs may put on its errors. */
interface ClientError extends Error {
  readonly type?: string;
  readonly code?: string | number;
  readonly topic?: string;
  readonly errors?: readonly ClientError[];
}

/** Refusals of the broker that trying again will not mend. */
const LASTING = /AUTHORIZATION|SASL|POLICY|INVALID_(REPLICATION|CONFIG|TOPIC|SESSION)|TOO_LARGE/;

/** A broker that cannot be reached, or that refuses a request. */
export class BrokerFailure extends Refusal {
  constructor(
    message: string,
    /** Whether it may well pass by itself, as during a restart or an election. */
    readonly passing = true,
  ) {
    super(message, 'unavailable');
  }
}

function rootCause(error: ClientError): ClientError {
  const inner = error.errors?.find(({ type }) => type !== 'TOPIC_ALREADY_EXISTS') ?? error.cause;
  return inner instanceof Error ? rootCause(inner) : error;
}

function adviceOn(cause: ClientError, settings: KafkaSettings, connected: boolean): string {
  const { ssl, sasl } = settings.security();
  if (cause.name === 'KafkaJSNotImplemented') return ' Send with gzip, or set compression.type=gzip on the topic.';
  if (cause.type?.includes('AUTHORIZATION')) return ' docs/ledger-feed.md lists the ACLs that Ajuste needs.';
  if (/certificate/.test(cause.message)) return ' Check AJUSTE_KAFKA_CA_FILE and the name of the broker.';
  if (connected || cause.name !== 'KafkaJSConnectionClosedError' || (ssl && sasl)) return '';
  return ` The listener may need ${ssl ? '' : 'AJUSTE_KAFKA_TLS or '}AJUSTE_KAFKA_SASL.`;
}

/** Only the text is kept: the client's error may refer to a connection, and so to its credentials. */
export function brokerFailure(error: unknown, settings: KafkaSettings, connected: boolean): BrokerFailure {
  const cause = rootCause(error instanceof Error ? error : new Error(String(error)));
  const brokers = settings.brokers.join(',');
  const what = connected ? `Kafka at ${brokers} failed` : `Cannot connect to Kafka at ${brokers}`;
  const text = (cause.message.replace(/^Connection error: ?/, '').trim() || String(cause.code)).replace(/\.$/, '');
  const lasting = cause.name === 'KafkaJSNotImplemented' || LASTING.test(cause.type ?? '');
  const topic = cause.topic ? ` on ${cause.topic}` : '';
  return new BrokerFailure(`${what}${topic}: ${text}.${adviceOn(cause, settings, connected)}`, !lasting);
}
