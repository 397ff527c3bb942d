import type { Day } from '@ajuste/calendar';
import { decimal, formatCents, round, seriesOf, toCents, type Cents } from '@ajuste/contracts';
import type { Logged } from '../facts';
import { HolderMap, type Holder, type Holding } from '../holder';
import type { Notices } from '../market';
import { balancesOn, cover, type Acceptance, type Balance, type Cover } from './collateral';
import type { Concern } from './concern';
import { InForce } from './in-force';

export interface AccountMargin {
  /** Left out where the account has neither collateral nor a position whose margin is set. */
  readonly cover?: Cover;
  readonly concerns: readonly (Concern & { readonly ticker?: string })[];
}

type Posted = Logged<'CollateralPosted'>;

function overdrawn({ kind, amount }: Balance): Concern[] {
  const message = `${formatCents(-amount)} more of ${kind} was released than was posted`;
  return amount < 0n ? [{ kind: 'collateral_overdrawn', message }] : [];
}

/** The margin on one session's closing positions. It is due on the next, so collateral posted by then counts. */
export class MarginDay {
  readonly dueDate: Day;
  /** The accounts that have ever posted collateral, in order. */
  readonly posters: readonly Holder[];
  readonly #margins: InForce<Logged<'MarginSet'>>;
  readonly #posted = new HolderMap<Posted[]>();
  readonly #amounts = new Map<string, Cents>();

  constructor(
    readonly date: Day,
    private readonly notices: Notices,
    margins: readonly Logged<'MarginSet'>[],
    collateral: readonly Posted[],
  ) {
    this.dueDate = notices.calendar.nextSession(date);
    this.#margins = new InForce(margins, date);
    for (const fact of collateral) {
      (this.#posted.get(fact.member, fact.account) ?? this.#posted.set(fact.member, fact.account, [])).push(fact);
    }
    this.posters = this.#posted.sorted().flatMap((facts) => facts.slice(0, 1));
  }

  of(holder: Holder, holdings: readonly Holding[]): AccountMargin {
    const balances = balancesOn(this.#posted.get(holder.member, holder.account) ?? [], this.dueDate);
    const concerns: (Concern & { ticker?: string })[] = balances.flatMap(overdrawn);
    const isHedger = this.notices.classification(holder, this.date)?.classes.includes('hedger');
    const owed = new Map<Acceptance, Cents>();

    for (const { ticker, quantity } of this.#margins.isEmpty ? [] : holdings) {
      const series = seriesOf(ticker);
      // The holder of an option has paid all that it can lose.
      if (quantity === 0 || (series.kind === 'option' && quantity > 0)) continue;
      const margin = this.#margins.of(series, holder);
      if (!margin) {
        const message = `no margin is set for ${ticker}, so the position of ${quantity} is not in what is required`;
        concerns.push({ kind: 'margin_not_set', ticker, message });
        continue;
      }
      const { collateral, hedgerMargin } = series.contract;
      const amount = this.#amount(margin.per_contract, Math.abs(quantity), (isHedger && hedgerMargin) || '1');
      owed.set(collateral, (owed.get(collateral) ?? 0n) + amount);
    }
    if (owed.size === 0 && balances.length === 0) return { concerns };

    const covered = cover(owed, balances);
    if (covered.call > 0n) {
      const [call, required, posted] = [covered.call, covered.required, covered.posted].map(formatCents);
      const message = `${call} is due on ${this.dueDate}: the margin is ${required} and the collateral ${posted}`;
      concerns.push({ kind: 'margin_shortfall', message });
    }
    return { cover: covered, concerns };
  }

  #amount(perContract: string, contracts: number, share: string): Cents {
    const key = `${perContract} ${contracts} ${share}`;
    let amount = this.#amounts.get(key);
    if (amount === undefined) {
      this.#amounts.set(key, (amount = toCents(round(decimal(perContract).times(contracts).times(share), 'r2'))));
    }
    return amount;
  }
}
