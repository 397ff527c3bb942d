import type { Day } from '@ajuste/calendar';
import { toCents, Worksheet, type Cents } from '@ajuste/contracts';
import { FEES, type Fee } from '../entry';
import type { AccountClass } from '../facts';
import { feeRate, type FeeBasis, type FeeRate } from './fee-rates';
import type { Worked } from './worked';

/** One fee on one lot of contracts. It has no amount where an input was missing. */
export interface Charge {
  readonly fee: Fee;
  readonly amount: Cents | undefined;
  readonly working: readonly [rate: Worksheet, ...Worksheet[]];
}

/** What an account's fees depend on. */
export interface Payer {
  readonly classes: readonly AccountClass[];
  /** The contracts of this kind that it traded in the session. */
  readonly volume: number;
}

export type Occasion = 'trade' | 'holding' | 'expiry';

const FEES_ON: Record<Occasion, readonly Fee[]> = {
  trade: ['basic', 'exchange', 'registration'],
  holding: ['holding'],
  expiry: ['basic'],
};

function discountedClass(fee: Fee, classes: readonly AccountClass[]): AccountClass | undefined {
  if (classes.includes('full_member')) return 'full_member';
  return fee !== 'basic' && classes.includes('institutional') ? 'institutional' : undefined;
}

function charge(fee: Fee, rate: Worked<FeeRate>, contracts: number, dayTrades: number, payer: Payer): Charge {
  if (!rate.value) return { fee, amount: undefined, working: [rate.sheet] };
  const sheet = new Worksheet();
  const normal = contracts - dayTrades;
  const formula = `${normal} x the fee${dayTrades > 0 ? ` + ${dayTrades} x the fee on a day trade` : ''}`;
  const full = rate.value.normal.times(normal).plus(rate.value.dayTrade.times(dayTrades));
  const discounted = discountedClass(fee, payer.classes);
  const due = discounted
    ? sheet.step('charge', `(${formula}) x 75%, for the class ${discounted}`, full.times('0.75'), 'r2')
    : sheet.step('charge', formula, full, 'r2');
  return { fee, amount: -toCents(due), working: [rate.sheet, sheet] };
}

/** One series' fees on one session. Lots of the same size and kind of payer are worked out once. */
export class FeeTable {
  readonly #tiers: readonly number[];
  readonly #rates = new Map<string, Worked<FeeRate> | undefined>();
  readonly #charges = new Map<string, readonly Charge[]>();

  constructor(
    private readonly basis: FeeBasis,
    private readonly date: Day,
    /** The last session of trading, on which an expiry's fee is valued. Only on the session of an expiry. */
    private readonly lastTraded?: Day,
  ) {
    const rows = Array.isArray(basis.schedule.schedule) ? basis.schedule.schedule : [];
    this.#tiers = [...new Set([0, ...rows.map((row) => row.from_volume ?? 0)])].sort((a, b) => a - b);
  }

  /** Fees of zero are left out. */
  charges(occasion: Occasion, contracts: number, dayTrades: number, payer: Payer): readonly Charge[] {
    const tier = this.#tiers.findLast((from) => from <= payer.volume) ?? 0;
    const key = `${occasion} ${contracts} ${dayTrades} ${tier} ${payer.classes.join()}`;
    let charges = this.#charges.get(key);
    if (!charges) {
      charges = FEES_ON[occasion]
        .flatMap((fee) => {
          const rate = this.#rate(occasion === 'expiry', fee, tier);
          return rate ? [charge(fee, rate, contracts, dayTrades, payer)] : [];
        })
        .filter(({ amount }) => amount !== 0n);
      this.#charges.set(key, charges);
    }
    return charges;
  }

  /** Every rate that it could charge. */
  fingerprint(): unknown {
    const rates = this.#tiers.flatMap((tier) =>
      this.lastTraded ? [this.#rate(true, 'basic', tier)] : FEES.map((fee) => this.#rate(false, fee, tier)),
    );
    return [this.#tiers, rates.map((rate) => rate && (rate.value ?? 'lacking'))];
  }

  #rate(atExpiry: boolean, fee: Fee, tier: number): Worked<FeeRate> | undefined {
    const date = atExpiry ? this.lastTraded : this.date;
    const key = `${date} ${fee} ${tier}`;
    if (date && !this.#rates.has(key)) this.#rates.set(key, feeRate(this.basis, fee, date, tier));
    return this.#rates.get(key);
  }
}
