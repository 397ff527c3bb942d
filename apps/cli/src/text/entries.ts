import type { Entry } from '@ajuste/positions';

/** `carry_adjustment`, `fee (basic)`, `trade_adjustment (reversal)` */
export function kindText({ kind, fee, reverses }: Entry): string {
  const marks = [fee, reverses && 'reversal'].filter(Boolean);
  return marks.length > 0 ? `${kind} (${marks.join(', ')})` : kind;
}
