import { Controller, Header, Inject, Req } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { Registry } from 'prom-client';
import { docsPage } from '../api/docs-page';
import { openApiDocument, type OpenApi } from '../api/openapi';
import type { AnswerOf } from '../api/types';
import { Endpoint } from '../http/endpoint';
import { KafkaFeed } from '../services/kafka-feed';
import { Metrics } from '../services/metrics';
import { HOUSE, Reader } from '../services/reader';

@Controller()
export class PublicController {
  private document: OpenApi | undefined;
  private page: string | undefined;

  constructor(
    @Inject(Reader) private readonly reader: Reader,
    @Inject(Metrics) private readonly counters: Metrics,
    @Inject(KafkaFeed) private readonly kafka: KafkaFeed,
  ) {}

  @Endpoint('health')
  health(): AnswerOf<'health'> {
    return { status: 'ok' };
  }

  @Endpoint('openapi')
  openapi(): OpenApi {
    return (this.document ??= openApiDocument());
  }

  @Endpoint('docs')
  @Header('content-type', 'text/html; charset=utf-8')
  docs(): string {
    return (this.page ??= docsPage(this.openapi()));
  }

  @Endpoint('metrics')
  @Header('content-type', Registry.PROMETHEUS_CONTENT_TYPE)
  async metrics(@Req() request: FastifyRequest): Promise<string> {
    const unknown = (error: unknown): undefined => void request.log.error({ err: error }, 'the book did not answer');
    // The lag comes first, as any other read brings the projections level with the log, or fails.
    const lag = await this.reader.read(HOUSE, 'lag', undefined).catch(unknown);
    const book = await this.reader.read(HOUSE, 'progress', undefined).catch(unknown);
    return this.counters.text(book, lag, this.kafka.state);
  }
}
