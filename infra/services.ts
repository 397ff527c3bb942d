// `npm run services`: Kafka and PostgreSQL on loopback, without Docker, until Ctrl-C.
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Command, InvalidArgumentError } from 'commander';
import { localKafkaLacks, startLocalKafka } from './local-kafka';
import { startLocalPostgres } from './local-postgres';

function port(text: string): number {
  if (!/^[1-9]\d*$/.test(text) || Number(text) > 65_535) throw new InvalidArgumentError('It is not a port number.');
  return Number(text);
}

const { dir, kafkaPort, postgresPort } = new Command('npm run services --')
  .description('Starts Kafka and PostgreSQL on 127.0.0.1 and prints the settings that lead ajuste to them.')
  .option('--dir <DIR>', 'where their data is kept', fileURLToPath(new URL('../.cache/services', import.meta.url)))
  .option('--kafka-port <N>', "Kafka's port", port, 19_092)
  .option('--postgres-port <N>', "PostgreSQL's port", port, 15_432)
  .parse()
  .opts<{ dir: string; kafkaPort: number; postgresPort: number }>();

const running: { stop(): Promise<void> }[] = [];

async function stop(status: number): Promise<never> {
  await Promise.all(running.map((service) => service.stop()));
  process.exit(status);
}

for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => void stop(0));

try {
  const postgres = await startLocalPostgres({ folder: join(dir, 'postgres'), port: postgresPort });
  running.push(postgres);
  console.log(`export AJUSTE_PROJECTIONS_URL='${postgres.url}'`);

  const lacking = localKafkaLacks();
  if (lacking) {
    console.error(`Kafka was left out: ${lacking}.`);
  } else {
    console.error('Starting Kafka. The first time, Maven has to fetch it.');
    const kafka = await startLocalKafka({ folder: join(dir, 'kafka'), port: kafkaPort });
    running.push(kafka);
    console.log(`export AJUSTE_BROKERS='${kafka.brokers}'`);
  }
  console.error(`Ready. Ctrl-C stops them, and their data stays in ${dir}.`);
} catch (error) {
  console.error((error as Error).message);
  await stop(1);
}
