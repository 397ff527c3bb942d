import type { Day } from '@ajuste/calendar';
import { decimal, seriesOf, type Series } from '@ajuste/contracts';
import type { Logged } from '../facts';
import type { Holder, Holding } from '../holder';
import { Memo, type OptionDay, type Reference } from '../market';
import type { Concern } from './concern';
import { InForce } from './in-force';

type Limit = Logged<'LimitSet'>;

/** The most contracts that an account may hold of one series, and where the number comes from. */
interface Ceiling {
  readonly contracts: number;
  readonly basis: string;
}

function ceilingOf(series: Series, limit: Limit | undefined, openInterest: number | undefined): Ceiling | undefined {
  const specified = series.contract.limits?.position;
  const [fixed, percent] = limit
    ? [limit.position_contracts, limit.position_percent]
    : [specified?.contracts, specified?.percentOfOpenInterest];
  if (percent !== undefined && openInterest !== undefined) {
    const contracts = decimal(percent).times(openInterest).div(100).floor().toNumber();
    if (contracts > (fixed ?? -1)) return { contracts, basis: ` (${percent}% of an open interest of ${openInterest})` };
  }
  return fixed === undefined ? undefined : { contracts: fixed, basis: '' };
}

/** One session's position limits. Each is worked out once. */
export class PositionLimits {
  readonly #limits: InForce<Limit>;
  readonly #ceilings = new Memo((series: Series) => {
    const openInterest = this.reference.price(series.ticker, this.date)?.open_interest;
    return new Memo((limit: Limit | undefined) => ceilingOf(series, limit, openInterest));
  });

  constructor(
    private readonly date: Day,
    private readonly reference: Reference,
    limits: readonly Limit[],
  ) {
    const onPositions = limits.filter((limit) => (limit.position_contracts ?? limit.position_percent) !== undefined);
    this.#limits = new InForce(onPositions, date);
  }

  check(holder: Holder, { ticker, quantity }: Holding): Concern | undefined {
    const series = seriesOf(ticker);
    const ceiling = this.#ceilings.get(series).get(this.#limits.of(series, holder));
    if (!ceiling || Math.abs(quantity) <= ceiling.contracts) return undefined;
    const message = `the position of ${quantity} is beyond the limit of ${ceiling.contracts}${ceiling.basis}`;
    return { kind: 'position_limit', message };
  }
}

/** `lapsed` is signed as the position was. A writer's may mean that a notice of assignment is missing. */
export function checkLapse(day: OptionDay, lapsed: number): Concern | undefined {
  const what = lapsed > 0 ? `${lapsed} held lapsed unexercised` : `${-lapsed} written lapsed unassigned`;
  const { value: inTheMoney, sheet } = day.inTheMoney();
  if (inTheMoney === undefined) {
    const [need] = sheet.needs;
    const lacking = need?.input === 'price' ? `the settlement price of ${need.ticker}` : "the series' future";
    return { kind: 'lapsed_unpriced', message: `${what}, perhaps in the money: the book lacks ${lacking}` };
  }
  return inTheMoney ? { kind: 'lapsed_in_the_money', message: `${what}, though in the money` } : undefined;
}
