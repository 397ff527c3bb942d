import { Option, type Command } from 'commander';
import { fromEnvironment, text } from './options';

/** Adds `--brokers` and `--topic-prefix`, for `kafkaSettings`. */
export function withKafkaOptions(command: Command, { required = false } = {}): Command {
  const brokers = new Option('--brokers <host:port,...>', "Kafka's brokers").makeOptionMandatory(required);
  const prefix = new Option('--topic-prefix <prefix>', 'in place of "ajuste" in topic names, for a second book');
  return command
    .addOption(fromEnvironment(brokers.argParser(text), 'AJUSTE_BROKERS'))
    .addOption(fromEnvironment(prefix.argParser(text), 'AJUSTE_TOPIC_PREFIX'))
    .addHelpText(
      'after',
      `
Kafka's TLS and SASL are set in the environment:
  AJUSTE_KAFKA_TLS=true, AJUSTE_KAFKA_CA_FILE
  AJUSTE_KAFKA_CERT_FILE, AJUSTE_KAFKA_KEY_FILE, AJUSTE_KAFKA_KEY_PASSPHRASE
  AJUSTE_KAFKA_SASL=plain|scram-sha-256|scram-sha-512, AJUSTE_KAFKA_USERNAME
  AJUSTE_KAFKA_PASSWORD or AJUSTE_KAFKA_PASSWORD_FILE`,
    );
}
