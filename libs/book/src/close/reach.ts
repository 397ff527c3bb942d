import type { Day } from '@ajuste/calendar';
import { countsFrom, holdersOf, tradeKey, type AccountFact, type Holder } from '@ajuste/positions';
import { isAccountFact, latestOn } from '../log/account-facts';
import type { Stored } from '../log/batch';
import { isStanding, replacedIn, type Journal } from '../log/journal';
import { INFLATION_STREAM } from '../log/references';
import type { LateFact } from './late-facts';

export const earliest = (days: Iterable<Day | undefined>): Day | undefined => {
  let first: Day | undefined;
  for (const day of days) if (day !== undefined && (first === undefined || day < first)) first = day;
  return first;
};

/** These move the close that ends a series, and with it which revisions of the IPCA count for that series. */
const MOVE_AN_END: readonly string[] = [
  'ExtraordinaryHoliday',
  'HolidayDeclared',
  'SettlementPostponed',
  'ContractClosedOut',
];

/** How far back late facts reach, and whom they touch directly. */
export class Reach {
  /** The first session whose market may have moved. */
  marketFrom: Day | undefined;
  readonly reclassified: (Holder & { readonly from: Day })[] = [];
  readonly #byDay = new Map<Day, { fact: AccountFact; revises: boolean }[]>();

  private constructor(private readonly journal: Journal) {}

  static async of(late: readonly LateFact[], journal: Journal): Promise<Reach> {
    const reach = new Reach(journal);
    for (const { version, effects } of late) {
      for (const { fact, from } of effects) {
        if (isAccountFact(fact)) reach.#note(from, fact, version.replaces !== undefined);
        else if (fact.type === 'AccountClassified') reach.reclassified.push(fact);
        else reach.marketFrom = earliest([reach.marketFrom, from]);
      }
    }
    if (late.some(({ version }) => MOVE_AN_END.includes(version.type))) {
      const revised = (await journal.facts(replacedIn(await journal.rows(INFLATION_STREAM)))).filter(isStanding);
      reach.marketFrom = earliest([reach.marketFrom, ...revised.map(countsFrom)]);
    }
    return reach;
  }

  /** The first day with a late fact of an account's. It may come before the book's first close. */
  get accountsFrom(): Day | undefined {
    return earliest(this.#byDay.keys());
  }

  /** The accounts that a day's late facts touch, and the ids of facts that their rows may not list yet. */
  async on(day: Day): Promise<{ holders: Holder[]; ids: number[] }> {
    const late = this.#byDay.get(day) ?? [];
    const touched: AccountFact[] = late.map(({ fact }) => fact);
    const revisedTrades = new Set(
      late.flatMap(({ fact, revises }) => (revises && fact.type === 'TradeExecuted' ? [tradeKey(fact)] : [])),
    );
    if (revisedTrades.size > 0) {
      for await (const chunk of latestOn(this.journal, 'TradeAllocated', day)) {
        for (const fact of chunk.filter(isAccountFact)) {
          if (fact.type === 'TradeAllocated' && revisedTrades.has(tradeKey(fact))) touched.push(fact);
        }
      }
    }

    const trades: Stored[] = [];
    for (const fact of touched) {
      const trade = fact.type === 'TradeAllocated' ? await this.journal.tradeOf(fact) : undefined;
      if (trade) trades.push(trade);
    }
    const holders = [...touched, ...trades.filter(isAccountFact)].flatMap(holdersOf);
    return { holders, ids: [...touched, ...trades].map(({ fact_id }) => fact_id) };
  }

  #note(day: Day, fact: AccountFact, revises: boolean): void {
    const facts = this.#byDay.get(day) ?? [];
    this.#byDay.set(day, facts);
    facts.push({ fact, revises });
  }
}
