import type { CloseReport } from './api/types';

const STATUSES = {
  unauthenticated: 401,
  forbidden: 403,
  incomplete: 409,
  too_large: 413,
  too_many_requests: 429,
} as const;

/** What only the API refuses. The book's own refusals are `Refusal`s. */
export class HttpError extends Error {
  override readonly name = 'HttpError';
  readonly status: number;

  constructor(
    message: string,
    readonly code: keyof typeof STATUSES,
    readonly extra: { readonly report?: CloseReport; readonly retryAfterSeconds?: number } = {},
  ) {
    super(message);
    this.status = STATUSES[code];
  }
}
