import type { KafkaFlags } from '@ajuste/kafka';
import { startServer, type ServerSettings } from '@ajuste/server';
import type { BookOptions } from '../options';
import { print } from '../terminal';

interface ServeOptions extends BookOptions, KafkaFlags, Pick<ServerSettings, 'host' | 'port' | 'logLevel'> {
  readonly rateLimit: number;
  readonly maxUpload: number;
  readonly oidcIssuer?: string;
  readonly oidcAudience?: string;
  readonly oidcRoleClaim: string;
  readonly oidcMemberClaim: string;
}

/**
 * Resolves at the first Ctrl-C or SIGTERM. Later ones are passed over, as npm and some supervisors send each twice.
 */
function stopRequested(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => resolve());
  });
}

function settingsOf(options: ServeOptions): ServerSettings {
  const { data, logUrl, projectionsUrl, host, port, logLevel, brokers, topicPrefix } = options;
  const {
    oidcIssuer: issuer,
    oidcAudience: audience,
    oidcRoleClaim: roleClaim,
    oidcMemberClaim: memberClaim,
  } = options;
  return {
    book: { data, logUrl, projectionsUrl, waitMs: options.wait * 1000 },
    host,
    port,
    logLevel,
    requestsPerMinute: options.rateLimit,
    uploadMib: options.maxUpload,
    kafka: { brokers, topicPrefix },
    oidc: issuer && audience ? { issuer, audience, roleClaim, memberClaim } : undefined,
  };
}

export async function serve(options: ServeOptions): Promise<void> {
  const stop = stopRequested();
  const server = await startServer(settingsOf(options));
  print(`Listening on ${server.url}`);
  await stop;
  await server.close();
}
