import type { KafkaFlags } from '@ajuste/kafka';
import type { openBook } from '@ajuste/library';

/** Where the book is. It goes to each worker thread, so it is plain data. */
export type BookSettings = Omit<Parameters<typeof openBook>[0], 'onWarning'>;

export interface OidcSettings {
  readonly issuer: string;
  readonly audience: string;
  readonly roleClaim: string;
  readonly memberClaim: string;
}

export const LOG_LEVELS = ['error', 'warn', 'info'] as const;

export interface ServerSettings {
  readonly book: BookSettings;
  readonly host: string;
  /** 0 takes any free port. */
  readonly port: number;
  readonly oidc?: OidcSettings;
  /** Left out, the server leaves Kafka alone, whatever the environment says. */
  readonly kafka?: KafkaFlags;
  readonly requestsPerMinute?: number;
  readonly uploadMib?: number;
  readonly logLevel?: (typeof LOG_LEVELS)[number];
}

export interface RunningServer {
  readonly url: string;
  /** Takes no more requests, finishes those in hand and frees the book. */
  close(): Promise<void>;
}

/** Injects the `ServerSettings`. */
export const SETTINGS = Symbol('settings');
