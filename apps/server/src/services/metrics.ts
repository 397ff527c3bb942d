import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';
import type { Feed } from '../api/types';
import type { OutputOf, READS } from '../threads/jobs';

/** Anyone may read these, so none names a member or holds an amount. */
export class Metrics {
  readonly #registry = new Registry();

  readonly facts = new Counter({
    name: 'ajuste_facts_total',
    help: 'Facts that this server was sent, by what became of them.',
    labelNames: ['result'],
    registers: [this.#registry],
  });

  readonly closeSeconds = new Histogram({
    name: 'ajuste_close_duration_seconds',
    help: 'The time taken by each request that closed a session.',
    buckets: [0.1, 0.5, 1, 2, 5, 10, 30, 60, 120, 300, 900],
    registers: [this.#registry],
  });

  readonly requestSeconds = new Histogram({
    name: 'ajuste_http_request_duration_seconds',
    help: 'The time taken to answer, by route and status.',
    labelNames: ['method', 'route', 'status'],
    buckets: [0.005, 0.025, 0.1, 0.5, 2, 10, 60],
    registers: [this.#registry],
  });

  constructor() {
    collectDefaultMetrics({ register: this.#registry });
    for (const result of ['new', 'repeat', 'conflict', 'invalid']) this.facts.inc({ result }, 0);
  }

  /** `book` and `lag` are left out if the stores did not answer. A figure that is not known is not shown. */
  text(book: OutputOf<typeof READS.progress> | undefined, lag: number | undefined, feed: Feed): Promise<string> {
    const now = new Registry();
    const show = (name: string, help: string, value: number | null | undefined): void => {
      if (typeof value === 'number') new Gauge({ name, help, registers: [now] }).set(value);
    };
    const lastClose = book?.lastClose === undefined ? null : Date.parse(book.lastClose) / 1000;
    show('ajuste_book_up', 'Whether the stores answered.', book ? 1 : 0);
    show('ajuste_log_records', 'Records in the log.', book?.records);
    show('ajuste_projection_lag_records', 'Records in the log that the projections lack.', lag);
    show('ajuste_last_closed_session_timestamp_seconds', 'The date of the last close, at midnight UTC.', lastClose);
    show('ajuste_overdue_sessions', 'Sessions after the last close and before today in São Paulo.', book?.overdue);
    show(
      'ajuste_kafka_up',
      'Whether publishing and consuming both work.',
      feed.enabled ? Number(feed.error === null) : null,
    );
    show('ajuste_kafka_publish_lag_entries', 'Entries booked and not yet sent.', feed.lag);
    show('ajuste_kafka_consume_lag_messages', 'Messages on the facts topic not yet recorded.', feed.facts_waiting);
    return Registry.merge([this.#registry, now]).metrics();
  }
}
