import type { Day } from '@ajuste/calendar';
import type { Series } from '@ajuste/contracts';
import { HolderMap, type Holder } from '../holder';

interface Setting extends Partial<Holder> {
  readonly ticker?: string;
  readonly contract?: string;
  readonly from: Day;
}

/** The dated settings that hold on one day. An account's own comes first, and a ticker's before its contract's. */
export class InForce<Fact extends Setting> {
  readonly #general = new Map<string | undefined, Fact>();
  readonly #own = new HolderMap<Map<string | undefined, Fact>>();

  constructor(facts: readonly Fact[], day: Day) {
    for (const fact of facts) {
      if (fact.from > day) continue;
      const { member, account } = fact;
      const bySubject =
        member === undefined || account === undefined
          ? this.#general
          : (this.#own.get(member, account) ?? this.#own.set(member, account, new Map()));
      const subject = fact.ticker ?? fact.contract;
      if (fact.from > (bySubject.get(subject)?.from ?? '')) bySubject.set(subject, fact);
    }
  }

  get isEmpty(): boolean {
    return this.#general.size === 0 && this.#own.size === 0;
  }

  of({ ticker, contract: { code } }: Series, { member, account }: Holder): Fact | undefined {
    const own = this.#own.get(member, account);
    return own?.get(ticker) ?? own?.get(code) ?? this.#general.get(ticker) ?? this.#general.get(code);
  }
}
