import type { z } from 'zod';
import type * as answer from './answers';
import type { ROUTES } from './routes';

export type { Role } from '../access/roles';

type Routes = typeof ROUTES;
type Frozen<Value> = Value extends object ? { readonly [Key in keyof Value]: Frozen<Value[Key]> } : Value;
type Of<Schema> = Frozen<z.output<Schema>>;

export type RouteName = keyof Routes;
export type PathOf<Name extends RouteName> = Routes[Name]['path'];
/** A route's query parameters, once parsed. */
export type QueryOf<Name extends RouteName> = z.output<Routes[Name]['query']>;
export type AnswerOf<Name extends RouteName> = Of<Routes[Name]['answer']>;

export interface Page<Row> {
  readonly items: readonly Row[];
  readonly next_cursor: string | null;
}

export type Alert = Of<typeof answer.Alert>;
export type Caller = Of<typeof answer.Caller>;
export type Check = Of<typeof answer.Check>;
export type CloseReport = Of<typeof answer.CloseReport>;
export type CurvePoint = Of<typeof answer.CurvePoint>;
export type DayTotal = Of<typeof answer.DayTotal>;
export type Entry = Of<typeof answer.Entry>;
export type Explanation = Of<typeof answer.Explanation>;
export type FactRecord = Of<typeof answer.FactRecord>;
export type Feed = Of<typeof answer.Feed>;
export type HistoryItem = Of<typeof answer.HistoryItem>;
export type ImportReport = Of<typeof answer.ImportReport>;
export type MarginRow = Of<typeof answer.MarginRow>;
export type Outcomes = Of<typeof answer.Outcomes>;
export type Position = Of<typeof answer.Position>;
export type Price = Of<typeof answer.Price>;
export type Problem = Of<typeof answer.Problem>;
export type Quote = Of<typeof answer.Quote>;
export type Rate = Of<typeof answer.Rate>;
export type Reconciliation = Of<typeof answer.Reconciliation>;
export type Remark = Of<typeof answer.Remark>;
export type SeriesSummary = Of<typeof answer.SeriesSummary>;
export type Session = Of<typeof answer.Session>;
export type StatementRow = Of<typeof answer.StatementRow>;
export type Status = Of<typeof answer.Status>;
export type Trade = Of<typeof answer.Trade>;
export type TrailRow = Of<typeof answer.TrailRow>;
export type Verification = Of<typeof answer.Verification>;
