import { Refusal, type Day } from '@ajuste/calendar';
import type { Series } from '@ajuste/contracts';
import { FeeTable } from './fee-table';
import type { Life } from './notices';
import type { Reference } from './reference';

export type Phase =
  | 'open'
  /** There is no session, or the series waits for a postponed settlement. Positions stay, unadjusted. */
  | 'idle'
  /** Positions end on this session. */
  | 'ending'
  | 'ended';

function phaseOn(date: Day, life: Life, isSession: boolean): Phase {
  if (date > life.endsOn) return 'ended';
  if (date === life.endsOn) return 'ending';
  return isSession && date < life.expiry ? 'open' : 'idle';
}

/** What every position in one series reads on one session. Each figure is worked out when first asked for. */
export abstract class SeriesDay<Kind extends Series = Series> {
  readonly life: Life;
  readonly phase: Phase;
  readonly tradable: boolean;
  readonly fees: FeeTable | undefined;

  constructor(
    readonly series: Kind,
    readonly date: Day,
    protected readonly reference: Reference,
  ) {
    const { notices, calendar } = reference;
    const life = (this.life = notices.life(series, date));
    this.phase = phaseOn(date, life, calendar.isSession(date));
    this.tradable = this.phase !== 'idle' && date <= life.lastTradingDay;

    const schedule = notices.feeSchedule(series.contract.code, date);
    const expires = this.phase === 'ending' && !life.closeOut;
    // By the terms of its expiry: those that began while it waited for a postponed settlement never applied to it.
    const lastTraded = expires
      ? calendar.sessionOnOrBefore(notices.life(series, life.expiry).lastTradingDay)
      : undefined;
    this.fees = schedule && new FeeTable({ reference, schedule, series, endsOn: life.endsOn }, date, lastTraded);
  }

  /** The price at which a position stands at the close, if it has one. */
  abstract mark(): string | null;

  /** All the figures that a position can read. While it stays the same, no late fact has moved the session. */
  fingerprint(): string {
    const parts =
      this.phase === 'idle' || this.phase === 'ended' ? [] : [...this.figures(), () => this.fees?.fingerprint()];
    const values = parts.map((part) => {
      try {
        return part() ?? null;
      } catch (error) {
        // On the calendar's first day there is no previous session, and no position can ask for it.
        if (error instanceof Refusal) return error.message;
        throw error;
      }
    });
    const plain = (_: string, value: unknown): unknown => (typeof value === 'bigint' ? String(value) : value);
    return JSON.stringify([this.phase, this.tradable, this.mark(), ...values], plain);
  }

  protected abstract figures(): (() => unknown)[];
}
