import type { Logged } from '../facts';
import { HolderMap, type Holder } from '../holder';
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

/** A trade, or the part of one that an account is left with or was allocated. */
export type Fill = Trade & { readonly allocation?: Allocation };

/** What can happen to a position, other than the market. */
export type PositionEvent = Fill | Exclude<AccountFact, Trade | Allocation>;

/** What one account did in one session. */
export interface Activity extends Holder {
  readonly events: PositionEvent[];
  /** The ids of all the facts behind the events, and of trades that it allocated away. */
  readonly facts: number[];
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

/** Sorts one session's facts by account. Allocations must come before the trades that they split. */
export class SessionActivity {
  readonly accounts = new HolderMap<Activity>();
  readonly #unmatched = new Map<string, Allocation[]>();

  constructor(private readonly findings: Findings) {}

  /** Whether it is worth telling it of cancelled trades. */
  get hasAllocations(): boolean {
    return this.#unmatched.size > 0;
  }

  add(fact: AccountFact): void {
    if (fact.type === 'TradeExecuted') return this.#addTrade(fact);
    if (fact.type === 'TradeAllocated') {
      const earlier = this.#unmatched.get(tradeKey(fact));
      if (earlier) earlier.push(fact);
      else this.#unmatched.set(tradeKey(fact), [fact]);
      return;
    }
    for (const { member, account } of holdersOf(fact)) this.#give(member, account, fact);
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
    const allocations = this.hasAllocations ? this.#unmatched.get(tradeKey(trade)) : undefined;
    if (!allocations) return this.#give(trade.member, trade.account, trade);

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
      owner.facts.push(fact_id);
      this.#give(member, account, { ...trade, member, account, quantity, allocation });
      this.#of(member, account).facts.push(fact_id);
    }
    if (left > 0) this.#give(trade.member, trade.account, { ...trade, quantity: left });
    else owner.facts.push(trade.fact_id);
  }

  #give(member: string, account: string, event: PositionEvent): void {
    const activity = this.#of(member, account);
    activity.events.push(event);
    activity.facts.push(event.fact_id);
  }

  #of(member: string, account: string): Activity {
    return (
      this.accounts.get(member, account) ??
      this.accounts.set(member, account, { member, account, events: [], facts: [] })
    );
  }
}
