import type { Day } from '@ajuste/calendar';
import { z } from 'zod';
import * as account from './account-facts';
import type { FactDefinition } from './definition';
import * as field from './fields';
import * as market from './market-facts';
import * as notice from './notice-facts';
import * as tariff from './tariff-facts';

const DEFINITIONS = {
  TradeExecuted: account.TradeExecuted,
  PositionOpened: account.PositionOpened,
  TradeAllocated: account.TradeAllocated,
  PositionTransferred: account.PositionTransferred,
  OptionExercised: account.OptionExercised,
  OptionAssigned: account.OptionAssigned,
  AccountClassified: account.AccountClassified,
  CollateralPosted: account.CollateralPosted,
  RatePublished: market.RatePublished,
  PriceSettled: market.PriceSettled,
  ExtraordinaryHoliday: notice.ExtraordinaryHoliday,
  HolidayDeclared: notice.HolidayDeclared,
  SettlementPostponed: notice.SettlementPostponed,
  ContractClosedOut: notice.ContractClosedOut,
  TermsChanged: notice.TermsChanged,
  IndexRebased: notice.IndexRebased,
  OptionSeriesListed: notice.OptionSeriesListed,
  OptionPolicySet: notice.OptionPolicySet,
  FeeScheduleSet: tariff.FeeScheduleSet,
  MarginSet: tariff.MarginSet,
  LimitSet: tariff.LimitSet,
};

/** The facts that users send. The book itself adds expiries and closes. */
export type FactType = keyof typeof DEFINITIONS;
export const FACT_TYPES = Object.keys(DEFINITIONS) as FactType[];

/** What any fact may carry beside its own fields. */
export const ENVELOPE = {
  status: field.oneOf(['cancelled', 'active']).optional(),
  reason: field.reason.optional(),
  revise: field.flag.optional(),
};

interface Envelope {
  readonly reason?: string;
  readonly revise?: boolean;
}

/** A fact that states something, as opposed to a withdrawal. */
export type FactOf<Type extends FactType = FactType> = {
  [T in Type]: Readonly<z.output<z.ZodObject<(typeof DEFINITIONS)[T]['fields']>>> &
    Envelope & { readonly type: T; readonly status?: undefined };
}[Type];

/** Takes a fact out of force. It has the key, and perhaps the other fields. */
export type Withdrawal = Envelope & { readonly type: FactType; readonly status: 'cancelled' };

export type Fact = FactOf | Withdrawal;

/** A fact with the number that it has in the log. */
export type Logged<Type extends FactType = FactType> = FactOf<Type> & { readonly fact_id: number };

export function isFactType(type: unknown): type is FactType {
  return typeof type === 'string' && Object.hasOwn(DEFINITIONS, type);
}

export function definitionOf(type: FactType): FactDefinition {
  return DEFINITIONS[type] as unknown as FactDefinition;
}

/** For code that treats every type alike. */
export function valuesOf(fact: Fact): Readonly<Record<string, unknown>> {
  return fact as unknown as Record<string, unknown>;
}

/** The whole message, for OpenAPI and AsyncAPI. `parseFact` checks the same fields one by one. */
export function factSchema(type: FactType): z.ZodObject {
  const { fields, summary, key } = definitionOf(type);
  const description = `${summary} Key: ${key.join(', ')}.`;
  return z.object({ type: z.literal(type), ...fields, ...ENVELOPE }).meta({ title: type, description });
}

/** The stream of the log that holds every version of the fact. */
export function streamOf(fact: Fact): string {
  return streamName(fact.type, definitionOf(fact.type).bucket?.(valuesOf(fact)));
}

export function streamName(type: string, bucket = ''): string {
  return `${type}/${bucket}`;
}

/** The first session whose entries the fact can move, if it can move any. */
export function countsFrom(fact: FactOf): Day | undefined {
  return definitionOf(fact.type).countsFrom?.(valuesOf(fact));
}

export function hasSameKey(a: Fact, b: Fact): boolean {
  return a.type === b.type && definitionOf(a.type).key.every((name) => valuesOf(a)[name] === valuesOf(b)[name]);
}

/** `TradeExecuted (date 2021-09-22, ticker DI1F23, trade_id 10, side buy)` */
export function describeFact(fact: Fact): string {
  const values = valuesOf(fact);
  const key = definitionOf(fact.type).key.filter((name) => values[name] !== undefined);
  return `${fact.type} (${key.map((name) => `${name} ${String(values[name])}`).join(', ')})`;
}
