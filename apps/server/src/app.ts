import 'reflect-metadata';
import { Module, type Provider } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import type { FastifyInstance } from 'fastify';
import type { Logger } from 'pino';
import { Authenticator } from './access/authenticator';
import { LIMITS } from './api/limits';
import { ControlController } from './controllers/control.controller';
import { EventsController } from './controllers/events.controller';
import { FilesController } from './controllers/files.controller';
import { PublicController } from './controllers/public.controller';
import { ReportsController } from './controllers/reports.controller';
import { WritesController } from './controllers/writes.controller';
import { createAdapter } from './http/fastify';
import { AccessGuard } from './http/guard';
import { ProblemFilter } from './http/problems';
import { Streams } from './http/streams';
import { Events } from './services/events';
import { KafkaFeed } from './services/kafka-feed';
import { Metrics } from './services/metrics';
import { Reader } from './services/reader';
import { Writer } from './services/writer';
import { SETTINGS, type ServerSettings } from './settings';

@Module({
  controllers: [
    PublicController,
    ControlController,
    ReportsController,
    WritesController,
    FilesController,
    EventsController,
  ],
})
class ApiModule {}

function providersOf(settings: ServerSettings, log: Logger, metrics: Metrics): Provider[] {
  return [
    { provide: SETTINGS, useValue: settings },
    { provide: Metrics, useValue: metrics },
    { provide: Authenticator, useFactory: () => new Authenticator(settings.book.data, settings.oidc) },
    { provide: Reader, useFactory: () => new Reader(settings.book, log) },
    { provide: Writer, useFactory: () => new Writer(settings.book, log, metrics) },
    { provide: KafkaFeed, useFactory: () => new KafkaFeed(settings, log) },
    { provide: Events, useFactory: (reader: Reader) => new Events(reader), inject: [Reader] },
    Streams,
  ];
}

/** The application, with no thread started and no port taken yet. */
export async function createApp(settings: ServerSettings, log: Logger): Promise<NestFastifyApplication> {
  const metrics = new Metrics();
  const adapter = await createAdapter(log, metrics);
  const root = { module: ApiModule, providers: providersOf(settings, log, metrics) };
  const options = { logger: false, bodyParser: false, abortOnError: false } as const;
  const app = await NestFactory.create<NestFastifyApplication>(root, adapter, options);

  const countRequest = adapter.getInstance<FastifyInstance>().createRateLimit({
    max: settings.requestsPerMinute ?? LIMITS.requestsPerMinute,
    timeWindow: '1 minute',
    keyGenerator: ({ caller, ip }) => caller?.name ?? ip,
  });
  return app
    .useGlobalGuards(new AccessGuard(app.get(Authenticator), countRequest))
    .useGlobalFilters(new ProblemFilter());
}
