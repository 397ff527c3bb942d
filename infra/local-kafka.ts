// A real one-node Apache Kafka on loopback, without Docker. It needs Java 17, and Maven for the first start.
import { execFile, spawn, spawnSync } from 'node:child_process';
import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { appendFileSync, existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { delimiter, dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

const POM = fileURLToPath(new URL('kafka/pom.xml', import.meta.url));
const CACHE = fileURLToPath(new URL('../.cache/kafka', import.meta.url));
const OLDEST_JAVA = 17;
const START_TIMEOUT_MS = 180_000;
const READY = 'Kafka Server started';
/** A small heap and the quick compiler alone: the broker starts sooner and leaves the cores to its clients. */
const JAVA_OPTIONS = ['-Xmx384m', '-XX:+UseSerialGC', '-XX:TieredStopAtLevel=1'];

const run = promisify(execFile);

export interface LocalKafkaOptions {
  /** Holds the topics, which outlive the process, and `broker.log`. */
  readonly folder: string;
  /** A free one by default. */
  readonly port?: number;
  /** More listeners on loopback, such as `{ SASL_SSL: 9094 }`. Each is named after its protocol. */
  readonly listeners?: Readonly<Record<string, number>>;
  /** More lines for the broker's properties file. */
  readonly properties?: Readonly<Record<string, string | number | boolean>>;
  /** SCRAM users, such as `SCRAM-SHA-512=[name=house,password=secret]`. Read only when the folder is new. */
  readonly scramUsers?: readonly string[];
}

export interface LocalKafka {
  /** `127.0.0.1:PORT`, for `--brokers`. */
  readonly brokers: string;
  /** Resolves once the process has gone. SIGKILL stands for a crash. */
  stop(signal?: 'SIGTERM' | 'SIGKILL'): Promise<void>;
  /** Starts it again after `stop`, on the same ports and topics. */
  start(): Promise<void>;
}

/** What this machine lacks to run the broker, if anything. */
export function localKafkaLacks(): string | undefined {
  const version = /version "(\d+)/.exec(spawnSync('java', ['-version'], { encoding: 'utf8' }).stderr ?? '')?.[1];
  if (Number(version ?? 0) < OLDEST_JAVA) return `Java ${OLDEST_JAVA} or later is not installed`;
  if (cachedClassPath() || !spawnSync('mvn', ['--version']).error) return undefined;
  return 'Maven is not installed';
}

function classPathFile(): string {
  return join(CACHE, `classpath-${createHash('sha256').update(readFileSync(POM)).digest('hex').slice(0, 12)}`);
}

function cachedClassPath(): string | undefined {
  const jars = existsSync(classPathFile()) ? readFileSync(classPathFile(), 'utf8') : undefined;
  return jars?.split(delimiter).every(existsSync) ? jars : undefined;
}

async function fetchClassPath(): Promise<string> {
  mkdirSync(CACHE, { recursive: true });
  const draft = `${classPathFile()}.${process.pid}`;
  await run('mvn', ['-B', '-q', '-f', POM, 'dependency:build-classpath', `-Dmdep.outputFile=${draft}`]).catch(
    (error: Error & { stdout?: string }) => {
      throw new Error(`Maven could not fetch Kafka:\n${error.stdout || error.message}`);
    },
  );
  renameSync(draft, classPathFile());
  return readFileSync(classPathFile(), 'utf8');
}

/** A loopback port on which nothing listened a moment ago. */
export async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** The settings of a cluster that is one node, wherever it runs. */
export const SINGLE_NODE = {
  'process.roles': 'broker,controller',
  'node.id': 1,
  'controller.listener.names': 'CONTROLLER',
  'inter.broker.listener.name': 'PLAINTEXT',
  'offsets.topic.replication.factor': 1,
  'offsets.topic.num.partitions': 1,
  'transaction.state.log.replication.factor': 1,
  'transaction.state.log.min.isr': 1,
  'share.coordinator.state.topic.replication.factor': 1,
  'share.coordinator.state.topic.min.isr': 1,
  'group.initial.rebalance.delay.ms': 0,
} as const;

function propertiesText(topics: string, ports: Record<string, number>, controller: number, more: object): string {
  const listeners = Object.entries(ports).map(([name, port]) => `${name}://127.0.0.1:${port}`);
  const protocols = Object.keys(ports).map((name) => `${name}:${name}`);
  const properties = {
    ...SINGLE_NODE,
    'log.dirs': topics.replaceAll('\\', '/'),
    'controller.quorum.voters': `1@127.0.0.1:${controller}`,
    listeners: [...listeners, `CONTROLLER://127.0.0.1:${controller}`],
    'advertised.listeners': listeners,
    'listener.security.protocol.map': [...protocols, 'CONTROLLER:PLAINTEXT'],
    // The cleaner's buffer is 128 MB by default, a third of this heap.
    'log.cleaner.dedupe.buffer.size': 8 * 1024 * 1024,
    // After a crash the broker waits for its former self to time out.
    'broker.heartbeat.interval.ms': 500,
    'broker.session.timeout.ms': 6000,
    ...more,
  };
  return Object.entries(properties)
    .map(([name, value]) => `${name}=${String(value)}\n`)
    .join('');
}

async function launch(java: readonly string[], config: string): Promise<LocalKafka['stop']> {
  const log = join(dirname(config), 'broker.log');
  writeFileSync(log, '');
  const broker = spawn('java', [...java, 'kafka.Kafka', config], { stdio: ['ignore', 'ignore', 'pipe'] });
  const kill = (): boolean => broker.kill('SIGKILL');
  process.on('exit', kill);
  const closed = once(broker, 'close').finally(() => process.off('exit', kill));

  let tail = '';
  const ready = new Promise<true>((resolve) => {
    broker.stderr.setEncoding('utf8').on('data', (text: string) => {
      if (existsSync(log)) appendFileSync(log, text);
      if ((tail + text).includes(READY)) resolve(true);
      tail = (tail + text).slice(-2000);
    });
  });
  const timer = setTimeout(kill, START_TIMEOUT_MS);
  const started = await Promise.race([ready, closed]).finally(() => clearTimeout(timer));
  if (started !== true) throw new Error(`Kafka did not start. ${log} ends:\n${tail}`);

  return async (signal = 'SIGTERM') => {
    broker.kill(signal);
    await closed;
  };
}

/** Resolves once the broker takes requests. The broker does not outlive this process's normal exit. */
export async function startLocalKafka(options: LocalKafkaOptions): Promise<LocalKafka> {
  const lacking = localKafkaLacks();
  if (lacking) throw new Error(`Kafka cannot start: ${lacking}.`);
  const java = [...JAVA_OPTIONS, '-cp', cachedClassPath() ?? (await fetchClassPath())];

  const port = options.port ?? (await freePort());
  const [topics, config] = [resolve(options.folder, 'topics'), resolve(options.folder, 'server.properties')];
  mkdirSync(options.folder, { recursive: true });
  const ports = { PLAINTEXT: port, ...options.listeners };
  writeFileSync(config, propertiesText(topics, ports, await freePort(), options.properties ?? {}));
  if (!existsSync(join(topics, 'meta.properties'))) {
    const cluster = `--cluster-id=${randomBytes(16).toString('base64url')}`;
    const users = (options.scramUsers ?? []).flatMap((user) => ['--add-scram', user]);
    await run('java', [...java, 'kafka.tools.StorageTool', 'format', cluster, '--config', config, ...users]);
  }

  let stop = await launch(java, config);
  return {
    brokers: `127.0.0.1:${port}`,
    stop: (signal) => stop(signal),
    start: async () => {
      stop = await launch(java, config);
    },
  };
}
