import { applyDecorators, createParamDecorator, Get, HttpCode, Post, type ExecutionContext } from '@nestjs/common';
import { RouteConfig } from '@nestjs/platform-fastify';
import { Refusal } from '@ajuste/calendar';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { z } from 'zod';
import { ROUTES, type Route } from '../api/routes';
import type { Caller, QueryOf, RouteName } from '../api/types';

declare module 'fastify' {
  interface FastifyContextConfig {
    route?: Route;
  }
  interface FastifyRequest {
    /** Set by the guard. */
    caller: Caller | null;
  }
}

/** Binds a controller's method to its line of the route table. */
export function Endpoint(name: RouteName): MethodDecorator {
  const route: Route = ROUTES[name];
  const path = route.path.replace(/\{(\w+)\}/g, ':$1');
  return applyDecorators(route.method === 'GET' ? Get(path) : Post(path), HttpCode(200), RouteConfig({ route }));
}

/** A request that has passed the guard and its schemas. */
export interface Call<Name extends RouteName> {
  readonly caller: Caller;
  readonly query: QueryOf<Name>;
  readonly params: (typeof ROUTES)[Name] extends { params: infer Schema } ? z.output<Schema> : undefined;
  readonly request: FastifyRequest;
  readonly reply: FastifyReply;
}

const MAX_SHOWN = 40;

export function validated<Value>(schema: z.ZodType<Value>, input: unknown, what: string): Value {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  const problems = result.error.issues.flatMap((issue) =>
    issue.code === 'unrecognized_keys'
      ? issue.keys.map((key) => ({ field: key.slice(0, MAX_SHOWN), cause: 'is not a parameter of this route' }))
      : [{ field: issue.path[0]?.toString(), cause: issue.message }],
  );
  throw new Refusal(`The request's ${what} is not valid`, 'invalid', problems);
}

export const Called = createParamDecorator((_data: unknown, context: ExecutionContext) => {
  const http = context.switchToHttp();
  const request = http.getRequest<FastifyRequest>();
  const { caller } = request;
  const { route } = request.routeOptions.config;
  if (!route || !caller) throw new Error(`${request.routeOptions.url} asks for a caller, but has no guard`);
  return {
    caller,
    query: validated(route.query, request.query, 'query'),
    params: route.params && validated(route.params, request.params, 'path'),
    request,
    reply: http.getResponse<FastifyReply>(),
  };
});
