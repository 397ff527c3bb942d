import { addMonths, monthOf } from '@ajuste/calendar';
import type { FutureContract, Valuation } from '../contract';
import type { Decimal } from '../decimal';

// What circular 011/2005-DG, which launched IAP and DAP, gives to both.

export const LAUNCH = { from: '2005-02-18', until: '2005-05-18' } as const;

export const POSITION_LIMIT = { contracts: 10_000, percentOfOpenInterest: '20' } as const;

export const COLLATERAL: FutureContract['collateral'] = {
  accepted: ['cash', 'gold'],
  ifAuthorised: ['federal_bond', 'private_bond', 'letter_of_guarantee', 'share', 'equity_fund_quota'],
};

/** I: the IPCA that was published in the previous month, so that of two months before. */
export function feeIndex({ market, date }: Valuation): Decimal {
  return market.ipca(addMonths(monthOf(date), -2));
}
