import { FIRST_DAY, isDay, LAST_DAY, Refusal, type Day } from '@ajuste/calendar';
import { seriesOf } from '@ajuste/contracts';
import type { SessionSummary } from '../ports';
import type { Filter, Period } from '../reports';
import type { View } from '../view';

const DAYS = ['date', 'from', 'to', 'as_of', 'effective_date'] as const;

export function checkDay(name: string, day: string): Day {
  if (isDay(day) && day >= FIRST_DAY && day <= LAST_DAY) return day;
  throw new Refusal(
    `${name} ${JSON.stringify(day)} is not a date from ${FIRST_DAY} to ${LAST_DAY} in the form YYYY-MM-DD`,
  );
}

/** A mistyped date or ticker must not pass for a report with no rows. Spells its names as facts do. */
export function checked<Query extends Filter & Partial<Record<(typeof DAYS)[number], Day>>>(query: Query): Query {
  for (const name of DAYS) if (query[name] !== undefined) checkDay(name, query[name]);
  const { from, to, member = '', account = '' } = query;
  if (from !== undefined && to !== undefined && from > to) throw new Refusal(`from ${from} is after to ${to}`);
  if ((member + account).includes('\0')) throw new Refusal('A member or an account cannot have a NUL in its name');
  return {
    ...query,
    ...(member && { member: member.normalize() }),
    ...(account && { account: account.normalize() }),
    ...(query.ticker !== undefined && { ticker: seriesOf(query.ticker.trim().toUpperCase()).ticker }),
  };
}

/** The first and last day that all of a period's bounds allow. */
export function boundsOf({ date, from, to }: Period): { from: Day; to: Day } {
  const given = (days: (Day | undefined)[]): Day[] => days.filter((day) => day !== undefined).sort();
  return { from: given([date, from]).at(-1) ?? FIRST_DAY, to: given([date, to])[0] ?? LAST_DAY };
}

export async function closesIn({ projections, last }: View, period: Period): Promise<SessionSummary[]> {
  const { from, to } = boundsOf(period);
  return last ? projections.sessions({ from, to: to < last.date ? to : last.date }) : [];
}
