import { z } from 'zod';
import { ROLES, type Role } from '../access/roles';
import * as answer from './answers';
import * as query from './queries';

/** All that is stated about a route. Routing, access, validation and the OpenAPI document each read it from here. */
export interface Route {
  readonly method: 'GET' | 'POST';
  /** With `{name}` for a parameter. */
  readonly path: string;
  readonly summary: string;
  /** `public` needs no token. */
  readonly access: 'public' | readonly Role[];
  readonly params?: z.ZodObject;
  readonly query: z.ZodObject;
  readonly body?: 'facts' | 'files';
  readonly answer: z.ZodType;
  /** The answer's media type, where it is not JSON. */
  readonly media?: string;
}

const EVERYONE = ROLES;
const STAFF = ['operator', 'auditor'] as const;
const OPERATOR = ['operator'] as const;

/** Probes and scrapers may add parameters of their own. */
const open = { method: 'GET', access: 'public', query: z.object({}) } as const;

export const ROUTES = {
  health: { ...open, path: '/health', summary: 'Whether the process answers.', answer: answer.Health },
  openapi: { ...open, path: '/openapi.json', summary: 'This API, in OpenAPI 3.1.', answer: z.looseObject({}) },
  docs: { ...open, path: '/docs', summary: 'This API, as a page.', answer: z.string(), media: 'text/html' },
  metrics: { ...open, path: '/metrics', summary: 'Metrics for Prometheus.', answer: z.string(), media: 'text/plain' },

  me: {
    method: 'GET',
    path: '/v1/me',
    summary: 'Whom the token stands for.',
    access: EVERYONE,
    query: query.none,
    answer: answer.Caller,
  },
  status: {
    method: 'GET',
    path: '/v1/status',
    summary: 'The last close, and what the next one lacks.',
    access: STAFF,
    query: query.none,
    answer: answer.Status,
  },
  feed: {
    method: 'GET',
    path: '/v1/feed',
    summary: 'How far Kafka is behind the ledger.',
    access: STAFF,
    query: query.none,
    answer: answer.Feed,
  },
  sessions: {
    method: 'GET',
    path: '/v1/sessions',
    summary: 'The closes, oldest first, with their totals.',
    access: EVERYONE,
    query: query.sessions,
    answer: answer.pageOf(answer.Session),
  },
  events: {
    method: 'GET',
    path: '/v1/events',
    summary: 'Server-sent events: session_closed (a Session), alert (an Alert) and, but for members, log_grew.',
    access: EVERYONE,
    query: query.none,
    media: 'text/event-stream',
    answer: z.string(),
  },

  positions: {
    method: 'GET',
    path: '/v1/positions',
    summary: 'Open positions, by member, account and ticker.',
    access: EVERYONE,
    query: query.positions,
    answer: answer.pageOf(answer.Position),
  },
  summary: {
    method: 'GET',
    path: '/v1/positions/summary',
    summary: 'Open positions added up by series, in order of expiry.',
    access: EVERYONE,
    query: query.positions,
    answer: answer.pageOf(answer.SeriesSummary),
  },
  history: {
    method: 'GET',
    path: '/v1/positions/history',
    summary: "One position's facts and entries, in the order of the log.",
    access: EVERYONE,
    query: query.history,
    answer: answer.pageOf(answer.HistoryItem),
  },
  ledger: {
    method: 'GET',
    path: '/v1/ledger',
    summary: 'Entries, selected by the session that booked them.',
    access: EVERYONE,
    query: query.ledger,
    answer: answer.pageOf(answer.Entry),
  },
  totals: {
    method: 'GET',
    path: '/v1/ledger/totals',
    summary: 'The sum that each session booked, and the running total.',
    access: EVERYONE,
    query: query.totals,
    answer: answer.pageOf(answer.DayTotal),
  },
  explanation: {
    method: 'GET',
    path: '/v1/ledger/{entry_id}/explanation',
    summary: "An entry's formula, inputs, roundings and source facts.",
    access: EVERYONE,
    query: query.none,
    params: query.entryPath,
    answer: answer.Explanation,
  },
  statement: {
    method: 'GET',
    path: '/v1/statement',
    summary: 'Net cash by pay date, member and counterparty.',
    access: EVERYONE,
    query: query.statement,
    answer: answer.pageOf(answer.StatementRow),
  },
  margin: {
    method: 'GET',
    path: '/v1/margin',
    summary: 'Margin, collateral and calls, by account.',
    access: EVERYONE,
    query: query.margin,
    answer: answer.pageOf(answer.MarginRow),
  },
  alerts: {
    method: 'GET',
    path: '/v1/alerts',
    summary: 'Breaches and warnings. With no period, from the last close on.',
    access: EVERYONE,
    query: query.alerts,
    answer: answer.pageOf(answer.Alert),
  },

  facts: {
    method: 'GET',
    path: '/v1/facts',
    summary: 'The facts of one type now in force, with where each came from.',
    access: EVERYONE,
    query: query.facts,
    answer: answer.pageOf(answer.FactRecord),
  },
  trades: {
    method: 'GET',
    path: '/v1/trades',
    summary: 'The trades now in force.',
    access: EVERYONE,
    query: query.trades,
    answer: answer.pageOf(answer.Trade),
  },
  rates: {
    method: 'GET',
    path: '/v1/rates',
    summary: 'The rates and indexes now in force.',
    access: EVERYONE,
    query: query.rates,
    answer: answer.pageOf(answer.Rate),
  },
  prices: {
    method: 'GET',
    path: '/v1/prices',
    summary: 'The settlement prices now in force.',
    access: EVERYONE,
    query: query.prices,
    answer: answer.pageOf(answer.Price),
  },
  curves: {
    method: 'GET',
    path: '/v1/curves',
    summary: "One day's prices and rates, by contract and expiry.",
    access: EVERYONE,
    query: query.curves,
    answer: answer.pageOf(answer.CurvePoint),
  },
  quote: {
    method: 'GET',
    path: '/v1/quote',
    summary: "The PU of a rate or the rate of a PU, on the book's calendar.",
    access: EVERYONE,
    query: query.quote,
    answer: answer.Quote,
  },

  reconcile: {
    method: 'POST',
    path: '/v1/reconciliations',
    summary: "Holds files of B3's against the book. Keeps nothing.",
    access: EVERYONE,
    query: query.reconciliations,
    body: 'files',
    answer: answer.Reconciliation,
  },
  trail: {
    method: 'GET',
    path: '/v1/trail',
    summary: "The log's records, newest first.",
    access: STAFF,
    query: query.trail,
    answer: answer.pageOf(answer.TrailRow),
  },
  verify: {
    method: 'GET',
    path: '/v1/verification',
    summary: 'Replays the whole log and holds it against the digests and the projections.',
    access: STAFF,
    query: query.verification,
    answer: answer.Verification,
  },

  submit: {
    method: 'POST',
    path: '/v1/facts',
    summary: 'Takes or refuses each fact on its own, and answers once they are durable.',
    access: OPERATOR,
    query: query.none,
    body: 'facts',
    answer: answer.Outcomes,
  },
  preview: {
    method: 'POST',
    path: '/v1/facts/preview',
    summary: 'What the facts would move in closed sessions. Keeps nothing.',
    access: OPERATOR,
    query: query.none,
    body: 'facts',
    answer: answer.ImportReport,
  },
  import: {
    method: 'POST',
    path: '/v1/imports',
    summary: 'Imports files, all or none.',
    access: OPERATOR,
    query: query.imports,
    body: 'files',
    answer: answer.ImportReport,
  },
  close: {
    method: 'POST',
    path: '/v1/sessions/{date}/close',
    summary: 'Closes every open session up to the date. One that lacks an input stops it, with status 409.',
    access: OPERATOR,
    query: query.close,
    params: query.sessionPath,
    answer: answer.CloseReport,
  },
} as const satisfies Record<string, Route>;
