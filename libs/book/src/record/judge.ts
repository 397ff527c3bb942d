import type { Calendar } from '@ajuste/calendar';
import { puOfRate, seriesOf } from '@ajuste/contracts';
import { definitionOf, valuesOf, type Fact, type FactOf } from '@ajuste/positions';
import type { Stored } from '../log/batch';

/** What to do with a fact whose key the book may already have. */
export type Verdict =
  | { readonly result: 'new'; readonly warning?: string }
  /** With `stale`, the fact repeats a value that has since been revised or withdrawn. */
  | { readonly result: 'repeat'; readonly stale?: true }
  | { readonly result: 'conflict'; readonly differences: readonly Difference[] }
  | { readonly result: 'invalid'; readonly field: string; readonly cause: string };

export interface Difference {
  readonly field: string;
  readonly given: unknown;
  readonly held: unknown;
}

function puOf({ ticker, date, price, rate }: FactOf<'PriceSettled'>, calendar: Calendar): string | undefined {
  const series = seriesOf(ticker);
  if (price !== undefined || rate === undefined || series.kind !== 'future') return price;
  return puOfRate(series, date, calendar, rate)?.toString();
}

function differencesOf(fact: Fact, version: Fact, calendar: Calendar): Difference[] {
  const { fields, descriptive = [] } = definitionOf(fact.type);
  const [ours, theirs] = [valuesOf(fact), valuesOf(version)];
  const partial = fact.status !== undefined || version.status !== undefined;
  const differences: Difference[] = [];
  for (const field in fields) {
    const [given, held] = [ours[field], theirs[field]];
    if (given === held) continue;
    if ((given === undefined || held === undefined) && (partial || descriptive.includes(field))) continue;
    if (typeof given !== 'object' || JSON.stringify(given) !== JSON.stringify(held))
      differences.push({ field, given, held });
  }
  // A price given as a PU and one given as a rate share no field, and must still agree.
  if (differences.length === 0 && !partial && fact.type === 'PriceSettled' && version.type === 'PriceSettled') {
    const [given, held] = [
      puOf(fact as FactOf<'PriceSettled'>, calendar),
      puOf(version as FactOf<'PriceSettled'>, calendar),
    ];
    if (given !== held) differences.push({ field: 'price', given, held });
  }
  return differences;
}

function addsDetail(fact: Fact, version: Fact): boolean {
  const { descriptive = [] } = definitionOf(fact.type);
  return descriptive.some((field) => valuesOf(fact)[field] !== undefined && valuesOf(version)[field] === undefined);
}

/** A trade's own row cancels it. Any other withdrawal needs a reason. */
function isWholeTrade(fact: Fact): boolean {
  const { member, account, quantity, price } = valuesOf(fact);
  return fact.type === 'TradeExecuted' && [member, account, quantity, price].every((value) => value !== undefined);
}

export interface Circumstances {
  readonly calendar: Calendar;
  /** Whether the whole import was told to revise. */
  readonly revising: boolean;
  /** Whether the import has a reason of its own. */
  readonly hasReason: boolean;
}

/** `versions` are those of the fact's key, newest first. */
export function judge(
  fact: Fact,
  versions: readonly Stored[],
  { calendar, revising, hasReason }: Circumstances,
): Verdict {
  const withdraws = fact.status !== undefined;
  if (withdraws && !hasReason && fact.reason === undefined && !isWholeTrade(fact)) {
    return { result: 'invalid', field: 'reason', cause: 'is needed to withdraw a fact' };
  }

  const [current, ...older] = versions;
  if (!current) {
    if (!withdraws) return { result: 'new' };
    if (fact.type !== 'TradeExecuted')
      return { result: 'invalid', field: 'status', cause: 'the book has no such fact to withdraw' };
    return {
      result: 'new',
      warning: 'cancels a trade that the book does not have; it will stay cancelled if it comes',
    };
  }

  const agrees = (version: Fact): boolean => differencesOf(fact, version, calendar).length === 0;
  const sameKind = (version: Fact): boolean => version.status === fact.status;
  const differences = differencesOf(fact, current, calendar);
  const asked = revising || fact.revise === true;
  if (sameKind(current) && (withdraws || differences.length === 0)) {
    return asked && !withdraws && addsDetail(fact, current) ? { result: 'new' } : { result: 'repeat' };
  }
  if (revising) return { result: 'new' };

  // A message that comes again has the same reason. A new reason makes it a new decision.
  const echoes = older.filter((version) => sameKind(version) && agrees(version));
  const decided = fact.revise === true || (withdraws && fact.reason !== undefined && differences.length === 0);
  if (decided)
    return echoes.some(({ reason }) => reason === fact.reason) ? { result: 'repeat', stale: true } : { result: 'new' };
  if (echoes.length > 0) return { result: 'repeat', stale: true };
  if (withdraws) return differences.length === 0 ? { result: 'new' } : { result: 'conflict', differences };

  // A trade that comes after its own cancellation.
  const cancelledFirst = versions.at(-1);
  if (cancelledFirst?.status !== undefined && agrees(cancelledFirst)) return { result: 'repeat', stale: true };
  return { result: 'conflict', differences };
}
