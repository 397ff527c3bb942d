import type { AnswerOf, PathOf, Problem, QueryOf, RouteName } from '@ajuste/server';
import { queryString } from '../route';

const PATHS = {
  me: '/v1/me',
  status: '/v1/status',
  feed: '/v1/feed',
  sessions: '/v1/sessions',
  events: '/v1/events',
  positions: '/v1/positions',
  summary: '/v1/positions/summary',
  history: '/v1/positions/history',
  ledger: '/v1/ledger',
  totals: '/v1/ledger/totals',
  explanation: '/v1/ledger/{entry_id}/explanation',
  statement: '/v1/statement',
  margin: '/v1/margin',
  alerts: '/v1/alerts',
  facts: '/v1/facts',
  rates: '/v1/rates',
  curves: '/v1/curves',
  quote: '/v1/quote',
  reconcile: '/v1/reconciliations',
  trail: '/v1/trail',
  verify: '/v1/verification',
  submit: '/v1/facts',
  preview: '/v1/facts/preview',
  import: '/v1/imports',
  close: '/v1/sessions/{date}/close',
} as const satisfies { [Name in RouteName]?: PathOf<Name> };

export type Name = keyof typeof PATHS;

type InPath<Path> = Path extends `${string}{${infer Parameter}}${string}` ? Record<Parameter, string> : unknown;

/** A route's parameters. Any text will do for a value: much of it comes from the URL, and the server judges it. */
export type Query<N extends Name> = { [Key in keyof QueryOf<N>]: QueryOf<N>[Key] | string } & InPath<PathOf<N>>;

/** A request that failed. It has no `problem` if the server was not reached, or if a proxy answered for it. */
export class ApiError extends Error {
  constructor(
    readonly status?: number,
    readonly problem?: Problem,
  ) {
    super(problem?.detail ?? 'The server did not answer');
  }
}

function urlOf(name: Name, query: object): string {
  const rest: Record<string, unknown> = { ...query };
  const path = PATHS[name].replace(/\{(\w+)\}/, (_, parameter: string) => {
    const value = encodeURIComponent(String(rest[parameter]));
    delete rest[parameter];
    return value;
  });
  return `.${path}${queryString(rest)}`;
}

export function filesBody(files: readonly File[]): FormData {
  const form = new FormData();
  for (const file of files) form.append('file', file);
  return form;
}

export function jsonBody(value: unknown): Blob {
  return new Blob([JSON.stringify(value)], { type: 'application/json' });
}

/** The server, for one token. The token travels in a header alone, for downloads and events too. */
export class Api {
  constructor(
    private readonly token: string,
    private readonly onRefused?: () => void,
  ) {}

  async open<N extends Name>(name: N, query: Query<N>, init: RequestInit = {}): Promise<Response> {
    const headers = { authorization: `Bearer ${this.token}` };
    const response = await fetch(urlOf(name, query), { ...init, headers }).catch(() => {
      throw new ApiError();
    });
    if (response.ok) return response;
    if (response.status === 401) this.onRefused?.();
    const explained = response.headers.get('content-type')?.startsWith('application/problem+json');
    throw new ApiError(response.status, explained ? ((await response.json()) as Problem) : undefined);
  }

  async get<N extends Name>(name: N, query: Query<N>, signal?: AbortSignal): Promise<AnswerOf<N>> {
    return (await this.open(name, query, { signal })).json() as Promise<AnswerOf<N>>;
  }

  async post<N extends Name>(name: N, query: Query<N>, body?: FormData | Blob): Promise<AnswerOf<N>> {
    return (await this.open(name, query, { method: 'POST', body })).json() as Promise<AnswerOf<N>>;
  }
}
