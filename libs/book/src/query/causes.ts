import { holdersOf, Memo, tradeKey, valuesOf, type AccountFact, type Entry, type Posting } from '@ajuste/positions';
import { lateFacts, type LateFact } from '../close/late-facts';
import { isAccountFact } from '../log/account-facts';
import type { View } from '../view';

/** The late facts that a close booked. */
export async function bookedBy({ projections, journal }: View, date: string): Promise<LateFact[]> {
  const [previous, close] = await projections.sessions({ to: date, last: 2 });
  return previous && close ? lateFacts(journal.asOf(close.covers), previous) : [];
}

const idsOf = ({ facts = [], working = [] }: Posting): number[] => [
  ...facts,
  ...working.flatMap(({ inputs }) => [...inputs.values()].flatMap(({ ref }) => ref ?? [])),
];

/** Whether an account's fact is this account's: it names it, or it is one end of an allocation whose other end does. */
function ownTest({ journal }: View, { member, account }: Entry): (fact: AccountFact) => Promise<boolean> {
  const allocations = new Memo((date: string) => journal.inForce('TradeAllocated', date));
  const names = (fact: AccountFact): boolean =>
    holdersOf(fact).some((holder) => holder.member === member && holder.account === account);
  return async (fact) => {
    if (names(fact)) return true;
    if (fact.type === 'TradeExecuted') {
      return (await allocations.get(fact.date)).some((part) => tradeKey(part) === tradeKey(fact) && names(part));
    }
    const trade = fact.type === 'TradeAllocated' ? await journal.tradeOf(fact) : undefined;
    return trade !== undefined && isAccountFact(trade) && names(trade);
  };
}

/**
 * The ids of the late facts behind a correction. `postings` are the wrong one and the right one, where each exists.
 * They are the facts that either of them read and, if the quantity changed, the account's own in that series.
 * Failing those, the cause lies upstream: in the account's other series, a notice, or an exercise assigned pro rata.
 */
export async function causesOf(view: View, entry: Entry, postings: readonly Posting[]): Promise<number[]> {
  const late = (await bookedBy(view, entry.date)).filter(({ effects }) =>
    effects.some(({ from }) => from <= entry.effective_date),
  );
  const read = new Set(postings.flatMap(idsOf));
  const direct = late.filter(({ effects }) => effects.some(({ fact }) => read.has(fact.fact_id)));
  const [wrong, right] = postings;
  const sameLot = wrong?.quantity === right?.quantity && wrong?.day_trade_quantity === right?.day_trade_quantity;
  const ids = (facts: readonly LateFact[]): number[] =>
    [...new Set(facts.map(({ version }) => version.fact_id))].sort((a, b) => a - b);
  if (direct.length > 0 && (sameLot || direct.some(({ version }) => version.type === 'TradeExecuted')))
    return ids(direct);

  const isOwn = ownTest(view, entry);
  const own: LateFact[] = [];
  for (const candidate of late) {
    for (const { fact } of candidate.effects) if (isAccountFact(fact) && (await isOwn(fact))) own.push(candidate);
  }
  const inSeries = ({ effects }: LateFact): boolean =>
    effects.some(({ fact }) => valuesOf(fact).ticker === entry.ticker);
  const inTime = ({ effects }: LateFact): boolean =>
    effects.some(({ from }) =>
      entry.trade_id !== null
        ? from === entry.effective_date
        : entry.kind !== 'carry_adjustment' || from < entry.effective_date,
    );
  const near = [...direct, ...own.filter((fact) => inSeries(fact) && inTime(fact))];
  if (near.length > 0) return ids(near);

  const isNotice = ({ effects }: LateFact): boolean =>
    effects.some(
      ({ fact }) =>
        !isAccountFact(fact) &&
        (fact.type !== 'AccountClassified' || (fact.member === entry.member && fact.account === entry.account)),
    );
  const upstream = [...own, ...late.filter(isNotice)];
  return ids(
    upstream.length > 0 ? upstream : late.filter(({ effects }) => effects.some(({ fact }) => isAccountFact(fact))),
  );
}
