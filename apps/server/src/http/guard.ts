import type { CanActivate, ExecutionContext } from '@nestjs/common';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { Authenticator } from '../access/authenticator';
import { HttpError } from '../http-error';

/** Stands before every route: the token, then the caller's rate, then the route's rule. No body has been read yet. */
export class AccessGuard implements CanActivate {
  constructor(
    private readonly authenticator: Authenticator,
    private readonly countRequest: ReturnType<FastifyInstance['createRateLimit']>,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const request = context.switchToHttp().getRequest<FastifyRequest>();
    const { route } = request.routeOptions.config;
    if (route?.access === 'public') {
      // A probe must get through however busy its neighbours on the same address are.
      if (route.path !== '/health') await this.#count(request);
      return true;
    }
    try {
      request.caller = await this.authenticator.callerOf(request.headers.authorization);
    } finally {
      await this.#count(request);
    }
    if (route?.access.includes(request.caller.role)) return true;
    throw new HttpError(
      `This is for ${route?.access.map((role) => `${role}s`).join(' and ') ?? 'nobody'}`,
      'forbidden',
    );
  }

  async #count(request: FastifyRequest): Promise<void> {
    const limit = await this.countRequest(request);
    if (limit.isAllowed || !limit.isExceeded) return;
    const retryAfterSeconds = limit.ttlInSeconds;
    throw new HttpError(`More than ${limit.max} requests in a minute`, 'too_many_requests', { retryAfterSeconds });
  }
}
