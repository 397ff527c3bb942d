import type { AnswerOf, Page, QueryOf, RouteName } from '../api/types';
import { curves, facts, prices, rates, trades } from './fact-reports';
import { ledger, sessions, statement, totals, trail } from './ledger-reports';
import type { Key, Report } from './paging';
import { alerts, history, margin, positions, summary } from './position-reports';

/** The routes that answer with a page. */
export type ReportName = { [Name in RouteName]: AnswerOf<Name> extends Page<unknown> ? Name : never }[RouteName];

export const REPORTS: {
  readonly [Name in ReportName]: Report<QueryOf<Name>, unknown, Key, AnswerOf<Name>['items'][number]>;
} = {
  positions,
  summary,
  history,
  ledger,
  totals,
  statement,
  margin,
  alerts,
  facts,
  trades,
  rates,
  prices,
  curves,
  sessions,
  trail,
};
