import { STATUS_CODES } from 'node:http';
import { Refusal, type RefusalCode } from '@ajuste/calendar';
import { Catch, HttpException, type ArgumentsHost, type ExceptionFilter } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Problem } from '../api/types';
import { HttpError } from '../http-error';

const STATUS_OF_REFUSAL: Record<RefusalCode, number> = {
  invalid: 400,
  not_found: 404,
  conflict: 409,
  busy: 503,
  unavailable: 503,
  damaged: 500,
  incompatible: 500,
};
const RETRY_AFTER_SECONDS = 5;
const SEE_THE_LOG = "The server could not answer. Its log has the cause, under this request's id.";

type Fault = Pick<Problem, 'status' | 'code' | 'detail'> & Partial<Pick<Problem, 'problems' | 'report'>>;

function faultOf(error: unknown, request: FastifyRequest): Fault {
  if (error instanceof HttpError) {
    return { status: error.status, code: error.code, detail: error.message, report: error.extra.report };
  }
  if (error instanceof Refusal) {
    const { code, message, problems } = error;
    const status = STATUS_OF_REFUSAL[code];
    // What is wrong with a store names paths, hosts and other people.
    const mayKnow = status < 500 || request.caller?.member === null;
    return mayKnow ? { status, code, detail: message, problems } : { status, code, detail: SEE_THE_LOG };
  }
  // The frameworks' own messages repeat the URL, where a careless client may have put its token.
  const status =
    error instanceof HttpException ? error.getStatus() : (error as { statusCode?: number } | null)?.statusCode;
  if (status === 404) return { status, code: 'not_found', detail: 'There is no such route: /docs lists them' };
  if (status && status < 500) return { status, code: 'invalid', detail: 'The URL or a header is malformed' };
  return { status: 500, code: 'internal', detail: SEE_THE_LOG };
}

export function sendProblem(error: unknown, request: FastifyRequest, reply: FastifyReply): void {
  const { status, problems = [], ...fault } = faultOf(error, request);
  if (status >= 500) request.log.error({ err: error }, 'failed');
  if (reply.raw.headersSent) return void reply.raw.destroy();

  const retryAfter = error instanceof HttpError ? error.extra.retryAfterSeconds : status === 503 && RETRY_AFTER_SECONDS;
  if (retryAfter) reply.header('retry-after', retryAfter);
  if (status === 401) reply.header('www-authenticate', 'Bearer');
  const title = STATUS_CODES[status] ?? 'Error';
  const problem: Problem = { type: 'about:blank', title, status, ...fault, request_id: request.id, problems };
  reply.removeHeader('content-disposition').status(status).type('application/problem+json').send(problem);
}

@Catch()
export class ProblemFilter implements ExceptionFilter {
  catch(error: unknown, host: ArgumentsHost): void {
    const http = host.switchToHttp();
    sendProblem(error, http.getRequest(), http.getResponse());
  }
}
