import { connect as connectPlain, isIP, type Socket } from 'node:net';
import { connect as connectTls } from 'node:tls';
import type { Admin, Cluster, Consumer, ConsumerConfig, ISocketFactoryArgs, Kafka, Producer } from 'kafkajs';
import { brokerFailure } from './failure';
import { kafkajs } from './kafkajs';
import type { KafkaSettings } from './settings';

const CONNECT_TIMEOUT_MS = 4000;
const REQUEST_TIMEOUT_MS = 30_000;
const KEEP_ALIVE_MS = 60_000;
/** How long work may take to wind down after a stop, before its sockets are cut. */
const GRACE_MS = 5000;

interface Client {
  connect(): Promise<void>;
  disconnect(): Promise<void>;
}

/**
 * The clients of one attempt at some work. After any failure all of it is thrown away: kafkajs does not always
 * recover, and the sockets are kept here because it cannot be told to give up a request.
 */
export class Connection {
  readonly admin: Admin;
  readonly #kafka: Kafka;
  readonly #sockets = new Set<Socket>();
  readonly #clients: Client[] = [];
  #producer: Promise<Producer> | undefined;
  #connected = false;
  #cut: Error | undefined;

  private constructor(readonly settings: KafkaSettings) {
    const { Kafka, logLevel } = kafkajs();
    this.#kafka = new Kafka({
      clientId: 'ajuste',
      brokers: [...settings.brokers],
      ...settings.security(),
      connectionTimeout: CONNECT_TIMEOUT_MS,
      requestTimeout: REQUEST_TIMEOUT_MS,
      // Each retry of a connection takes the next broker of the list.
      retry: { retries: settings.brokers.length, initialRetryTime: 100, maxRetryTime: 500 },
      logLevel: logLevel.NOTHING,
      socketFactory: (target) => this.#openSocket(target),
    });
    this.admin = this.#kafka.admin();
  }

  /** Connects, does the work and disconnects, whatever comes of it. */
  static async use<Result>(
    settings: KafkaSettings,
    signal: AbortSignal | undefined,
    work: (connection: Connection) => Promise<Result>,
  ): Promise<Result> {
    const connection = new Connection(settings);
    const cutAfter = (ms: number, why: string): NodeJS.Timeout => setTimeout(() => connection.#cutSockets(why), ms);
    const waitMs = CONNECT_TIMEOUT_MS * (settings.brokers.length + 1);
    let timer = cutAfter(waitMs, `no answer in ${waitMs / 1000} s`);
    const stop = (): void => {
      clearTimeout(timer);
      timer = cutAfter(connection.#connected ? GRACE_MS : 0, 'stopped');
    };
    signal?.addEventListener('abort', stop);
    try {
      await connection.#connect(connection.admin);
      // A listener that wants SASL lets a client without it connect, and hangs up at its first real request.
      await connection.ask(connection.admin.describeCluster());
      connection.#connected = true;
      if (!signal?.aborted) clearTimeout(timer);
      return await work(connection);
    } finally {
      signal?.removeEventListener('abort', stop);
      stop();
      await Promise.allSettled(connection.#clients.map((client) => client.disconnect()));
      clearTimeout(timer);
      connection.#cutSockets('closed');
    }
  }

  /** Awaits a call of kafkajs, and words its failure for the user. */
  async ask<Answer>(request: Promise<Answer>): Promise<Answer> {
    try {
      return await request;
    } catch (error) {
      throw brokerFailure(this.#cut ?? error, this.settings, this.#connected);
    }
  }

  /** It never retries: if a leader has moved, a retry of kafkajs can leave that partition out and report success. */
  producer(): Promise<Producer> {
    const createPartitioner = kafkajs().Partitioners.DefaultPartitioner;
    return (this.#producer ??= this.#connect(
      this.#kafka.producer({ allowAutoTopicCreation: false, createPartitioner, retry: { retries: 0 } }),
    ));
  }

  consumer(config: ConsumerConfig): Promise<Consumer> {
    return this.#connect(this.#kafka.consumer({ allowAutoTopicCreation: false, ...config }));
  }

  /** For reading without joining a group. kafkajs hands its `Cluster` to partition assigners alone. */
  cluster(): Promise<Cluster> {
    const { roundRobin } = kafkajs().PartitionAssigners;
    return new Promise((resolve) => {
      const assigner: typeof roundRobin = (config) => {
        resolve(this.#connect(config.cluster));
        return roundRobin(config);
      };
      this.#kafka.consumer({ groupId: 'never-joined', allowAutoTopicCreation: false, partitionAssigners: [assigner] });
    });
  }

  async #connect<Kind extends Client>(client: Kind): Promise<Kind> {
    this.#clients.push(client);
    await this.ask(client.connect());
    return client;
  }

  #openSocket({ host, port, ssl, onConnect }: ISocketFactoryArgs): Socket {
    if (this.#cut) throw this.#cut;
    const socket = ssl
      ? connectTls({ host, port, servername: isIP(host) ? undefined : host, ...ssl }, onConnect)
      : connectPlain({ host, port }, onConnect);
    this.#sockets.add(socket);
    return socket
      .setKeepAlive(true, KEEP_ALIVE_MS)
      .setNoDelay()
      .once('close', () => this.#sockets.delete(socket));
  }

  #cutSockets(why: string): void {
    this.#cut ??= new Error(why);
    for (const socket of this.#sockets) socket.destroy(this.#cut);
  }
}
