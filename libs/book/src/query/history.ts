import { holdersOf, valuesOf, type Entry } from '@ajuste/positions';
import { collect } from '../close/streams';
import { isAccountFact, isAccountStream } from '../log/account-facts';
import { lastIdOf, type Stored } from '../log/batch';
import type { SessionSummary } from '../ports';
import type { HistoryItem, HistoryQuery } from '../reports';
import type { View } from '../view';
import { bookedBy } from './causes';
import { closesIn } from './checks';
import { ledger } from './ledger';

/** The position's own facts: those that closes booked, those not yet closed, and every other version of each. */
async function ownFacts(
  { journal, projections, last }: View,
  closes: readonly SessionSummary[],
  query: HistoryQuery,
): Promise<Set<number>> {
  const { member, account, ticker } = query;
  const booked: number[] = [];
  for (const { date, runs } of closes) {
    for (const { effective_date } of runs.filter(({ tickers }) => tickers[ticker])) {
      const [row] = await collect(projections.accounts({ date, effective_date }, { member, account }));
      for (const id of row?.facts ?? []) booked.push(id);
    }
  }
  const inSeries = (fact: Stored): boolean => valuesOf(fact).ticker === ticker;
  const ids = new Set((await journal.facts(booked)).filter(inSeries).map(({ fact_id }) => fact_id));
  const isOwn = (fact: Stored): boolean =>
    ids.has(fact.fact_id) ||
    (isAccountFact(fact) &&
      inSeries(fact) &&
      holdersOf(fact).some((holder) => holder.member === member && holder.account === account));

  for (const { position, stream, to, replaces } of await journal.rows('')) {
    const unclosed = !last || position > last.position || (to !== null && to > last.date);
    if (!isAccountStream(stream) || !(unclosed || replaces.length > 0)) continue;
    for (const fact of (await journal.read(position)).facts()) {
      const replaced = fact.replaces === undefined ? undefined : await journal.fact(fact.replaces);
      if (!isOwn(fact) && !(replaced && isOwn(replaced))) continue;
      ids.add(fact.fact_id);
      if (replaced) ids.add(replaced.fact_id);
    }
  }
  return ids;
}

/** The revisions and notices that came before each of the position's corrections. */
async function marketFacts(
  view: View,
  entries: readonly Entry[],
  { member, account, ticker }: HistoryQuery,
): Promise<number[]> {
  const ids: number[] = [];
  for (const date of new Set(
    entries.filter((entry) => entry.date !== entry.effective_date).map((entry) => entry.date),
  )) {
    for (const { version, effects } of await bookedBy(view, date)) {
      const values = valuesOf(version);
      const isFigure = version.type === 'RatePublished' || version.type === 'PriceSettled';
      const isOthers =
        (values.ticker ?? ticker) !== ticker ||
        (values.member ?? member) !== member ||
        (values.account ?? account) !== account;
      if (effects.some(({ fact }) => isAccountFact(fact)) || isOthers || (isFigure && version.replaces === undefined))
        continue;
      ids.push(version.fact_id);
    }
  }
  return ids;
}

/** One position's story in the order of the log: each fact as it came, and after each close its entries. */
export async function history(view: View, query: HistoryQuery): Promise<HistoryItem[]> {
  const closes = await closesIn(view, {});
  const entries = await collect(ledger(view, query));
  const closedAt = new Map(closes.map(({ date, position }) => [date, lastIdOf(position)]));

  const story: [order: number, item: HistoryItem][] = entries.map((entry) => [
    closedAt.get(entry.date) ?? Infinity,
    { entry },
  ]);
  for (const id of new Set([...(await ownFacts(view, closes, query)), ...(await marketFacts(view, entries, query))])) {
    story.push([id, { fact: await view.journal.describe(id) }]);
  }
  return story.sort(([a], [b]) => a - b).map(([, item]) => item);
}
