import type { RunningServer, ServerSettings } from './settings';

export { createToken, listTokens, revokeToken, type TokenRequest } from './access/tokens';
export { ROLES } from './access/roles';
export { LIMITS } from './api/limits';
export type * from './api/types';
export { LOG_LEVELS, type RunningServer, type ServerSettings } from './settings';

/** NestJS is loaded here, and so only by the commands that serve. */
export async function startServer(settings: ServerSettings): Promise<RunningServer> {
  return (await import('./server')).start(settings);
}
