import { HolderMap, type Holder } from '../holder';
import type { Assignments, Settled } from './account';
import type { Findings } from './findings';

interface SeriesEnd {
  net: number;
  /** Exercised, less what notices assigned. */
  unassigned: number;
  /** Those with no notice, in order of member and account. */
  readonly writers: { holder: Holder; written: number }[];
}

/** Whole shares of `total` in proportion to `weights`. The largest remainders get the rest; the first wins a tie. */
export function apportion(total: number, weights: readonly number[]): number[] {
  const sum = BigInt(weights.reduce((a, b) => a + b, 0));
  const parts = weights.map((weight) => {
    const scaled = BigInt(weight) * BigInt(total);
    return { share: Number(scaled / sum), remainder: Number(scaled % sum) };
  });
  const left = parts.reduce((rest, { share }) => rest - share, total);
  for (const part of parts.toSorted((a, b) => b.remainder - a.remainder).slice(0, left)) part.share++;
  return parts.map(({ share }) => share);
}

/** Shares each series' exercises among its writers. It is shown every account, settled with no such assignment. */
export class ProRata {
  readonly #series = new Map<string, SeriesEnd>();

  add(holder: Holder, { postings }: Settled): void {
    for (const { ticker, kind, quantity } of postings) {
      if (kind !== 'exercise' && kind !== 'assignment' && kind !== 'lapse') continue;
      const end = this.#series.get(ticker) ?? { net: 0, unassigned: 0, writers: [] };
      this.#series.set(ticker, end);
      end.net -= quantity;
      if (kind !== 'lapse') end.unassigned -= quantity;
      else if (quantity > 0 && !postings.some((other) => other.ticker === ticker && other.kind === 'assignment')) {
        end.writers.push({ holder, written: quantity });
      }
    }
  }

  /** `policy` is the id of the fact that asked for it, which is named where it cannot be done. */
  assignments(policy: number, findings: Findings): Assignments {
    const assignments = new Map<string, HolderMap<number>>();
    for (const [ticker, { net, unassigned, writers }] of this.#series) {
      if (writers.length === 0) continue;
      const written = writers.map((writer) => writer.written);
      const open = written.reduce((a, b) => a + b, 0);
      if (net !== 0) {
        const advice = 'send its writers their OptionAssigned, or turn the setting off for that day';
        findings.object(
          policy,
          `pro rata assignment needs both sides of ${ticker}, but the book nets to ${net}: ${advice}`,
        );
      } else if (unassigned < 0 || unassigned > open) {
        findings.object(policy, `the notices leave ${unassigned} of ${ticker} to assign among writers of ${open}`);
      } else {
        const [shares, byHolder] = [apportion(unassigned, written), new HolderMap<number>()];
        writers.forEach(({ holder }, index) => byHolder.set(holder.member, holder.account, shares[index] ?? 0));
        assignments.set(ticker, byHolder);
      }
    }
    return assignments;
  }
}
