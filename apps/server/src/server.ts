import type { Server, ServerResponse } from 'node:http';
import { isIPv6, type AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { Refusal } from '@ajuste/calendar';
import { listTokens } from './access/tokens';
import { createApp } from './app';
import { Streams } from './http/streams';
import { KafkaFeed } from './services/kafka-feed';
import { createLogger } from './services/logger';
import { HOUSE, Reader } from './services/reader';
import { Writer } from './services/writer';
import type { RunningServer, ServerSettings } from './settings';

/** Once the writes are done, this is how long a stop waits for uploads, downloads and long reads. */
const GRACE_MS = 20_000;
const LAST_ANSWER_MS = 1000;
const POLL_MS = 20;

function watchAnswers(server: Server): ReadonlySet<ServerResponse> {
  const inHand = new Set<ServerResponse>();
  server.on('request', (_request, response) => inHand.add(response.once('close', () => inHand.delete(response))));
  return inHand;
}

export async function start(settings: ServerSettings): Promise<RunningServer> {
  const log = createLogger(settings.logLevel ?? 'info');
  const app = await createApp(settings, log);
  const [reader, writer, kafka] = [app.get(Reader), app.get(Writer), app.get(KafkaFeed)];
  const server = app.getHttpServer();
  const inHand = watchAnswers(server);

  async function answered(withinMs: number): Promise<void> {
    for (let waited = 0; inHand.size > 0 && waited < withinMs; waited += POLL_MS) await sleep(POLL_MS);
  }

  async function stop(): Promise<void> {
    app.get(Streams).stop();
    const closed = app.close();
    await kafka.stop();
    await writer.ready().catch(() => undefined);
    await answered(GRACE_MS);
    // An upload that ended within the grace may still be being written.
    await writer.stop();
    await answered(LAST_ANSWER_MS);
    server.closeAllConnections();
    await Promise.all([closed, reader.stop()]);
  }

  const { host, port } = settings;
  try {
    await Promise.all([writer.ready(), reader.read(HOUSE, 'head', undefined)]);
    await app.listen(port, host).catch((error: Error) => {
      throw 'syscall' in error
        ? new Refusal(`Cannot serve on port ${port} of ${host}: ${error.message}`, 'unavailable')
        : error;
    });
  } catch (error) {
    await stop();
    throw error;
  }
  kafka.start(reader, writer);
  const tokens = await listTokens(settings.book.data).catch((error: Error) => void log.warn(error.message));
  if (tokens?.length === 0 && !settings.oidc) log.warn('There is no token yet: "ajuste token create" makes one');

  let stopped: Promise<void> | undefined;
  return {
    url: `http://${isIPv6(host) ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`,
    close: () => (stopped ??= stop().then(() => log.info('stopped'))),
  };
}
