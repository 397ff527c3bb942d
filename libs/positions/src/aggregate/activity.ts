import type { Logged } from '../facts';
import { HolderMap, type Holder } from '../holder';
import { Memo } from '../market';
import { fillOf, FillStore, NO_FILL, type Fill } from './fills';
import type { Findings } from './findings';

/** The types of fact that belong to accounts and to one session. */
export const ACCOUNT_FACT_TYPES = [
  'TradeExecuted',
  'TradeAllocated',
  'PositionOpened',
  'PositionTransferred',
  'OptionExercised',
  'OptionAssigned',
] as const;
export type AccountFact = Logged<(typeof ACCOUNT_FACT_TYPES)[number]>;

type Trade = Logged<'TradeExecuted'>;
type Allocation = Logged<'TradeAllocated'>;

/** What can happen to a position, other than the market. */
export type PositionEvent = Fill | Exclude<AccountFact, Trade | Allocation>;

/** What one account did in one session. */
export class Activity implements Holder {
  #lastFill = NO_FILL;
  #others: PositionEvent[] | undefined;
  #related: number[] | undefined;

  constructor(
    readonly member: string,
    readonly account: string,
    private readonly fills: FillStore,
  ) {}

  addTrade(trade: Trade): void {
    if (trade.primary_registration) this.add(fillOf(trade, trade.quantity));
    else this.#lastFill = this.fills.add(trade, this.#lastFill);
  }

  add(event: PositionEvent): void {
    (this.#others ??= []).push(event);
  }

  /** Notes a fact that shapes its events without being one: an allocation, or a trade that it gave away. */
  relate(factId: number): void {
    (this.#related ??= []).push(factId);
  }

  /** Its events, and the ids of all the facts behind them, each once and in the order of the log. */
  unpack(): { events: PositionEvent[]; facts: number[] } {
    const fills = this.fills.list(this.#lastFill);
    const events = this.#others ? [...fills, ...this.#others] : fills;
    const ids = events.map(({ fact_id }) => fact_id);
    if (!this.#others && !this.#related) return { events, facts: ids };
    return { events, facts: [...new Set([...ids, ...(this.#related ?? [])])].sort((a, b) => a - b) };
  }
}

export function tradeKey({ ticker, side, trade_id }: Pick<Trade, 'ticker' | 'side' | 'trade_id'>): string {
  return `${ticker} ${side} ${trade_id}`;
}

/** The accounts that a fact names. An allocation also concerns the account that made the trade. */
export function holdersOf(fact: AccountFact): Holder[] {
  if (fact.type === 'TradeAllocated') return [{ member: fact.to_member, account: fact.to_account }];
  if (fact.type !== 'PositionTransferred') return [fact];
  return [
    { member: fact.from_member, account: fact.from_account },
    { member: fact.to_member, account: fact.to_account },
  ];
}

/** Sorts one session's facts by account. Allocations come first, then trades in the order of the log. */
export class SessionActivity {
  readonly accounts = new HolderMap<Activity>();
  /** One for each member, so that settling a member's accounts stays within the processor's cache. */
  readonly #fills = new Memo<string, FillStore>(() => new FillStore());
  readonly #unmatched = new Map<string, Allocation[]>();

  constructor(private readonly findings: Findings) {}

  add(fact: AccountFact): void {
    if (fact.type === 'TradeExecuted') return this.#addTrade(fact);
    if (fact.type === 'TradeAllocated') {
      const earlier = this.#unmatched.get(tradeKey(fact));
      if (earlier) earlier.push(fact);
      else this.#unmatched.set(tradeKey(fact), [fact]);
      return;
    }
    for (const { member, account } of holdersOf(fact)) this.#of(member, account).add(fact);
  }

  /** The allocations of a cancelled trade go with it. */
  addCancelled(trade: Pick<Trade, 'ticker' | 'side' | 'trade_id'>): void {
    this.#unmatched.delete(tradeKey(trade));
  }

  /** Objects to the allocations whose trade never came. */
  finish(): HolderMap<Activity> {
    for (const { fact_id, side, trade_id, ticker, date } of [...this.#unmatched.values()].flat()) {
      this.findings.object(
        fact_id,
        `there is no ${side} with trade_id ${trade_id} in ${ticker} on ${date} to allocate`,
      );
    }
    return this.accounts;
  }

  #addTrade(trade: Trade): void {
    const allocations = this.#unmatched.size > 0 ? this.#unmatched.get(tradeKey(trade)) : undefined;
    if (!allocations) return this.#of(trade.member, trade.account).addTrade(trade);

    this.#unmatched.delete(tradeKey(trade));
    const owner = this.#of(trade.member, trade.account);
    let left = trade.quantity;
    for (const allocation of allocations) {
      const { fact_id, quantity, to_member: member, to_account: account } = allocation;
      if (quantity > left) {
        this.findings.object(
          fact_id,
          `it allocates ${quantity}, but only ${left} of the trade's ${trade.quantity} are left`,
        );
        continue;
      }
      left -= quantity;
      const receiver = this.#of(member, account);
      receiver.add(fillOf(trade, quantity, allocation));
      for (const side of [owner, receiver]) side.relate(fact_id);
    }
    if (left > 0) owner.add(fillOf(trade, left));
    else owner.relate(trade.fact_id);
  }

  #of(member: string, account: string): Activity {
    return (
      this.accounts.get(member, account) ??
      this.accounts.set(member, account, new Activity(member, account, this.#fills.get(member)))
    );
  }
}
