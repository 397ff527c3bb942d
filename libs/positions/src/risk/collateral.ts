import type { Day } from '@ajuste/calendar';
import { decimal, toCents, type Cents, type CollateralKind, type Contract } from '@ajuste/contracts';
import type { Logged } from '../facts';

/** What an account has posted of one kind, less what it released. */
export interface Balance {
  readonly kind: CollateralKind;
  readonly amount: Cents;
  /** The part of it that the exchange authorised. */
  readonly authorised: Cents;
}

/** The kinds that a contract takes; any kind, where its specification names none. */
export type Acceptance = Contract['collateral'];

const lesser = (a: Cents, b: Cents): Cents => (a < b ? a : b);
const sum = (amounts: readonly Cents[]): Cents => amounts.reduce((a, b) => a + b, 0n);

export function balancesOn(postings: readonly Logged<'CollateralPosted'>[], day: Day): Balance[] {
  const made = postings.filter(({ date }) => date <= day);
  const total = (some: typeof made): Cents => sum(some.map(({ amount }) => toCents(decimal(amount))));
  return [...new Set(made.map(({ kind }) => kind))]
    .map((kind) => {
      const ofKind = made.filter((posting) => posting.kind === kind);
      const [amount, authorised] = [total(ofKind), total(ofKind.filter((posting) => posting.authorised))];
      return { kind, amount, authorised: authorised < 0n ? 0n : lesser(authorised, amount) };
    })
    .filter(({ amount }) => amount !== 0n);
}

/** The collateral that at least one of some contracts takes. A release of more than was posted counts against all. */
function acceptedBy(contracts: readonly Acceptance[], balances: readonly Balance[]): Cents {
  return sum(
    balances.map(({ kind, amount, authorised }) => {
      if (amount < 0n || contracts.some((takes) => !takes || takes.accepted.includes(kind))) return amount;
      return contracts.some((takes) => takes?.ifAuthorised.includes(kind)) ? authorised : 0n;
    }),
  );
}

export interface Cover {
  readonly required: Cents;
  readonly posted: Cents;
  readonly ineligible: Cents;
  readonly call: Cents;
}

/**
 * Sets collateral against margin, each kind only against the contracts that take it. With the collateral placed as
 * well as it can be, what is lacking is the greatest shortfall of any group of contracts (Hall's theorem).
 */
export function cover(margins: ReadonlyMap<Acceptance, Cents>, balances: readonly Balance[]): Cover {
  const owed = margins.size > 0 ? margins : new Map([[undefined, 0n]]);
  const contracts = [...owed.keys()];
  const groups = contracts.reduce<Acceptance[][]>(
    (found, next) => [...found, [next], ...found.map((group) => [...group, next])],
    [],
  );
  const requiredOf = (group: readonly Acceptance[]): Cents => sum(group.map((takes) => owed.get(takes) ?? 0n));
  const call = -groups.map((group) => acceptedBy(group, balances) - requiredOf(group)).reduce(lesser, 0n);

  const required = requiredOf(contracts);
  const posted = call > 0n ? required - call : acceptedBy(contracts, balances);
  return { required, posted, ineligible: sum(balances.map(({ amount }) => amount)) - posted, call };
}
