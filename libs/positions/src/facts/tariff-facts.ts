import { findContract } from '@ajuste/contracts';
import { z } from 'zod';
import { FEES } from '../entry';
import { define, itsStart, problemIn, type FieldProblem } from './definition';
import * as field from './fields';

const MAX_FEE_ROWS = 500;

// In alphabetical order, which is the order of the log's canonical encoding.
const feeRow = z.strictObject({
  day_trade_per_contract: field.figureFromZero.optional(),
  fee: field.oneOf(FEES),
  from_days: field.count.optional(),
  from_volume: field.count.optional(),
  per_contract: field.figureFromZero,
});
export type FeeRow = z.output<typeof feeRow>;

const A_SCHEDULE =
  'must be "specification", "none", or a list of rows with fee and per_contract (a decimal as text), ' +
  'and perhaps day_trade_per_contract, from_days and from_volume';

export const FeeScheduleSet = define({
  summary: "A contract's fees from a date on: its specification's, a table of rows, or none.",
  fields: {
    contract: field.contractCode,
    from: field.day,
    schedule: z.union([z.enum(['specification', 'none']), z.array(feeRow).min(1).max(MAX_FEE_ROWS)], A_SCHEDULE),
    minimum_basic_fee: field.figureFromZero.optional(),
  },
  key: ['contract', 'from'],
  countsFrom: itsStart,
  check({ contract: code, schedule }) {
    if (Array.isArray(schedule)) {
      const tiers = new Set(schedule.map((row) => `${row.fee} ${row.from_days ?? 0} ${row.from_volume ?? 0}`));
      return problemIn(
        'schedule',
        tiers.size < schedule.length && 'has two rows for one fee, from_days and from_volume',
      );
    }
    const contract = findContract(code);
    const specified = schedule === 'none' || (contract?.kind === 'future' && contract.fees !== undefined);
    return problemIn('schedule', !specified && `${code}'s specification sets no fees: give a table`);
  },
});

const subject = { ticker: field.ticker.optional(), contract: field.contractCode.optional() };

function oneSubject({ ticker, contract }: { ticker?: string; contract?: string }): FieldProblem | undefined {
  return problemIn('ticker', (ticker === undefined) === (contract === undefined) && 'give either ticker or contract');
}

export const MarginSet = define({
  summary: "The margin in reais for one contract, from a date on. A ticker's comes before its contract's.",
  fields: { ...subject, from: field.day, per_contract: field.figureFromZero },
  key: ['ticker', 'contract', 'from'],
  check: oneSubject,
});

export const LimitSet = define({
  summary: 'Price and position limits from a date on; of each pair the greater holds. An account may have its own.',
  fields: {
    ...subject,
    member: field.name.optional(),
    account: field.name.optional(),
    from: field.day,
    price_percent: field.positiveFigure.optional(),
    price_points: field.positiveFigure.optional(),
    position_contracts: field.count.optional(),
    position_percent: field.positiveFigure.optional(),
  },
  key: ['ticker', 'contract', 'member', 'account', 'from'],
  check(limit) {
    const limits = [limit.price_percent, limit.price_points, limit.position_contracts, limit.position_percent];
    if (limits.every((value) => value === undefined)) {
      return { cause: 'sets nothing: give price_percent, price_points, position_contracts or position_percent' };
    }
    const half = (limit.member === undefined) !== (limit.account === undefined);
    return oneSubject(limit) ?? problemIn('account', half && 'give both member and account, or neither');
  },
});
