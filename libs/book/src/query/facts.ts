import { isDay, isMonth, monthOf, Refusal } from '@ajuste/calendar';
import { compareText, streamName, valuesOf, type Fact } from '@ajuste/positions';
import { positionOf } from '../log/batch';
import { bucketOfStream } from '../log/catalog';
import { factRecord, isStanding, replacedIn } from '../log/journal';
import type { FactRecord, FactsQuery, TrailRow } from '../reports';
import type { View } from '../view';
import { boundsOf } from './checks';

/** Whether a day or a month has anything in common with a span of days. Any other text does. */
function overlaps(period: string, { from, to }: { from: string; to: string }): boolean {
  if (isMonth(period)) return monthOf(from) <= period && period <= monthOf(to);
  return !isDay(period) || (from <= period && period <= to);
}

function matcher(query: FactsQuery): (fact: Fact) => boolean {
  const { member, account, ticker, index } = query;
  const dated = [query.date, query.from, query.to].some((day) => day !== undefined);
  const bounds = {
    ...boundsOf(query),
    ...(query.date === undefined && query.from === undefined && { from: '0000-01-01' }),
  };
  const is = (wanted: string | undefined, value: unknown): boolean => wanted === undefined || wanted === value;
  return (fact) => {
    const values = valuesOf(fact);
    const named = ['', 'from_', 'to_'].some(
      (side) => is(member, values[`${side}member`]) && is(account, values[`${side}account`]),
    );
    const inPeriod = !dated || overlaps(String(values.date ?? values.from ?? values.until), bounds);
    return named && inPeriod && is(ticker, values.ticker) && is(index, values.index);
  };
}

/** The facts of one type that are in force, by day or month and then in the order of the log. */
export async function* facts({ journal }: View, query: FactsQuery): AsyncGenerator<FactRecord[]> {
  const rows = await journal.rows(streamName(query.type));
  const [replaced, bounds, matches] = [replacedIn(rows), boundsOf(query), matcher(query)];
  const wanted = rows.filter(({ stream }) => overlaps(bucketOfStream(stream), bounds));
  wanted.sort((a, b) => compareText(a.stream, b.stream));
  const { after = 0 } = query;
  const start = after === 0 ? 0 : wanted.findIndex(({ position }) => position === positionOf(after));
  if (start < 0) throw new Refusal(`Fact ${after} is not among those asked for`);

  for (const { position } of wanted.slice(start)) {
    const batch = await journal.read(position);
    const seen = position === positionOf(after) ? after : 0;
    const found = batch
      .facts()
      .filter((fact) => fact.fact_id > seen && isStanding(fact) && !replaced.has(fact.fact_id) && matches(fact));
    if (found.length > 0) yield found.map((fact) => factRecord(fact, batch));
  }
}

/** The log's records, newest first. */
export async function trail(
  { journal }: View,
  { before = Infinity, limit }: { before?: number; limit: number },
): Promise<TrailRow[]> {
  const rows: TrailRow[] = [];
  for (let position = Math.min(before - 1, journal.upTo); position > 0 && rows.length < limit; position--) {
    const { body, digest } = await journal.read(position);
    const { by, at, file = null, reason = null } = body.origin;
    rows.push({ position, type: body.type, count: body.count, by, at, file, reason, digest });
  }
  return rows;
}
