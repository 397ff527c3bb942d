import type { Day } from '@ajuste/calendar';
import {
  decimal,
  type Decimal,
  type Series,
  type SpecifiedFees,
  type Valuation,
  type Worksheet,
} from '@ajuste/contracts';
import type { Fee } from '../entry';
import type { FeeRow, Logged } from '../facts';
import type { Reference } from './reference';
import { work, type Worked } from './worked';

/** Reais for one contract, unrounded. */
export interface FeeRate {
  readonly normal: Decimal;
  readonly dayTrade: Decimal;
}

type Rates = readonly [normal: Decimal, dayTrade: Decimal];
type Schedule = Logged<'FeeScheduleSet'>;

function withMinimum([normal, dayTrade]: Rates, schedule: Schedule, sheet: Worksheet): Rates {
  if (schedule.minimum_basic_fee === undefined) return [normal, dayTrade];
  const minimum = sheet.given('minimum basic fee', schedule.minimum_basic_fee, schedule.fact_id);
  return [
    sheet.step('basic fee due', 'the basic fee, or the minimum if greater', normal.lt(minimum) ? minimum : normal),
    sheet.step('basic fee due on a day trade', 'the same, on a day trade', dayTrade.lt(minimum) ? minimum : dayTrade),
  ];
}

function specifiedBasic(fees: SpecifiedFees, valuation: Valuation, schedule: Schedule): Rates {
  const { sheet } = valuation;
  const base = fees.basicBase(valuation);
  const normal = sheet.step('basic fee', '3% of the base', base.times('0.03'));
  const dayTrade = sheet.step('basic fee on a day trade', '1.5% of the base', base.times('0.015'));
  return withMinimum([normal, dayTrade], schedule, sheet);
}

/** A fee's formula in the contract's specification, if it has one for the day. */
function specified(
  fee: Fee,
  fees: SpecifiedFees,
  date: Day,
  schedule: Schedule,
): ((on: Valuation) => Rates) | undefined {
  const { exchange, holding, launch } = fees;
  const launching = launch !== undefined && launch.from <= date && date < launch.until;
  const flat = (rate: Decimal): Rates => [rate, rate];

  if (fee === 'basic') return (valuation) => specifiedBasic(fees, valuation, schedule);
  if (fee === 'holding') return holding && !launching ? (valuation) => flat(holding(valuation)) : undefined;
  if ('shareOfBasic' in exchange) {
    if (fee === 'registration') return undefined;
    return (valuation) => {
      const share = (name: string, basic: Decimal): Decimal =>
        valuation.sheet.step(name, `${exchange.shareOfBasic} x the basic fee`, basic.times(exchange.shareOfBasic));
      const [normal, dayTrade] = specifiedBasic(fees, valuation, schedule);
      return [share('exchange fee', normal), share('exchange fee on a day trade', dayTrade)];
    };
  }
  if (fee === 'registration') {
    if (launching) return undefined;
    return (on) =>
      flat(on.sheet.step('registration fee', '10% of the normal exchange fee', exchange.perContract(on).times('0.1')));
  }
  return (valuation) => {
    const { sheet } = valuation;
    const normal = exchange.perContract(valuation);
    const dayTrade = sheet.step('exchange fee on a day trade', '35% of the normal one', normal.times('0.35'));
    if (!launching) return [normal, dayTrade];
    return [
      sheet.step('exchange fee at launch', '30% off', normal.times('0.7')),
      sheet.step('exchange fee on a day trade at launch', '50% off', dayTrade.times('0.5')),
    ];
  };
}

/** The row with the greatest `from_days` that the series has reached, then the greatest `from_volume`. */
function rowFor(rows: readonly FeeRow[], fee: Fee, days: number, volume: number): FeeRow | undefined {
  return rows
    .filter((row) => row.fee === fee && (row.from_days ?? 0) <= days && (row.from_volume ?? 0) <= volume)
    .sort((a, b) => (b.from_days ?? 0) - (a.from_days ?? 0) || (b.from_volume ?? 0) - (a.from_volume ?? 0))[0];
}

export interface FeeBasis {
  readonly reference: Reference;
  readonly schedule: Schedule;
  readonly series: Series;
  readonly endsOn: Day;
}

/** What one contract pays of a fee, valued on `date`, or nothing where the schedule does not charge it. */
export function feeRate(basis: FeeBasis, fee: Fee, date: Day, volume: number): Worked<FeeRate> | undefined {
  const { reference, schedule, series, endsOn } = basis;
  const rates = (normal: Decimal, dayTrade: Decimal): FeeRate => ({ normal, dayTrade });

  if (Array.isArray(schedule.schedule)) {
    const calendar = reference.calendar.asKnownOn(date);
    const days = calendar.businessDays(date, series.contract.expiry(series.month, calendar));
    const row = rowFor(schedule.schedule, fee, days, volume);
    if (!row) return undefined;
    const fromTable = (_: unknown, sheet: Worksheet): Rates => {
      sheet.note(
        'row of the fee table',
        `from ${row.from_days ?? 0} days to expiry and ${row.from_volume ?? 0} contracts`,
      );
      const normal = sheet.given(`${fee} fee`, row.per_contract, schedule.fact_id);
      const dayTrade = row.day_trade_per_contract ?? row.per_contract;
      if (row.day_trade_per_contract) sheet.note(`${fee} fee on a day trade`, dayTrade, schedule.fact_id);
      return fee === 'basic' ? withMinimum([normal, decimal(dayTrade)], schedule, sheet) : [normal, decimal(dayTrade)];
    };
    return work(reference, endsOn, fromTable, rates);
  }

  if (series.kind !== 'future' || !series.contract.fees || schedule.schedule === 'none') return undefined;
  const formula = specified(fee, series.contract.fees, date, schedule);
  if (!formula) return undefined;
  return work(
    reference,
    endsOn,
    (market, sheet) => {
      sheet.note('fee schedule', `the specification's, from ${schedule.from}`, schedule.fact_id);
      return formula(market.valuation(series, date));
    },
    rates,
  );
}
