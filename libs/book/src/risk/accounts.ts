import type { Day } from '@ajuste/calendar';
import { MarginDay, type AccountMargin, type Holder, type Holding, type Notices } from '@ajuste/positions';
import type { Runs } from '../close/runs';
import { join } from '../close/streams';
import type { Journal } from '../log/journal';
import type { Filter } from '../reports';

export interface AccountRisk extends Holder, AccountMargin {
  readonly holdings: readonly Holding[];
}

export function isInScope({ member, account }: Filter, holder: Holder): boolean {
  return (member ?? holder.member) === holder.member && (account ?? holder.account) === holder.account;
}

/** Reads the margins and the collateral in force, and gives the margin of any session. */
export async function loadMargins(
  journal: Journal,
  notices: Notices,
  filter: Filter,
): Promise<(day: Day) => MarginDay> {
  const margins = await journal.inForce('MarginSet');
  const collateral = (await journal.inForce('CollateralPosted')).filter((fact) => isInScope(filter, fact));
  return (day) => new MarginDay(day, notices, margins, collateral);
}

/** Each account with a position or collateral, in order. A ticker picks the accounts that hold it, whole. */
export function accountsAtRisk(runs: Runs, margin: MarginDay, filter: Filter): AsyncGenerator<AccountRisk[]> {
  const { member, account, ticker } = filter;
  return join(runs.accounts(margin.date, { member, account }), [margin.posters], (booked, poster) => {
    const holder = booked ?? poster;
    const holdings = booked?.holdings.filter(({ quantity }) => quantity !== 0) ?? [];
    if (!holder || (ticker !== undefined && !holdings.some((holding) => holding.ticker === ticker))) return undefined;
    return { member: holder.member, account: holder.account, holdings, ...margin.of(holder, holdings) };
  });
}
