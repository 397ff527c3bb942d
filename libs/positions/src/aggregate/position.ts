import type { Worksheet } from '@ajuste/contracts';
import type { Posting } from '../entry';
import type { Logged } from '../facts';
import type { Holder } from '../holder';
import type { TickerDay } from '../market';
import type { Occasion } from '../market/fee-table';
import type { PositionEvent } from './activity';
import type { Findings } from './findings';

/** Contracts of a future that an exercise, an assignment or a delivery opens. */
export interface Birth {
  readonly ticker: string;
  readonly quantity: number;
  readonly price: string;
  /** The series that they came of, and how. */
  readonly of: string;
  readonly by: 'exercise' | 'assignment' | 'delivery';
  readonly working: Worksheet;
  readonly facts: readonly number[];
}

/** All that one member's account in one series reads on one session. */
export interface PositionSession {
  readonly holder: Holder;
  /** At the previous close. */
  readonly held: number;
  readonly events: readonly PositionEvent[];
  readonly births: readonly Birth[];
  readonly day: TickerDay;
  readonly classification: Logged<'AccountClassified'> | undefined;
  /** The contracts of this kind that the account traded in the session. */
  readonly volume: number;
  /** A writer's share of the exercises, where they are assigned pro rata. */
  readonly assignedProRata: number;
}

/** A position part-way through its session. Each step of the fold moves its quantity and adds postings. */
export interface Position {
  readonly session: PositionSession;
  readonly findings: Findings;
  quantity: number;
  readonly postings: Posting[];
  readonly born: Birth[];
}

/** The part of an entry that its fees repeat. */
type Lot = Pick<Posting, 'slot' | 'quantity' | 'trade_id' | 'day_trade_quantity' | 'facts'>;

export function chargeFees({ session, findings, postings }: Position, occasion: Occasion, lot: Lot): void {
  const { day, classification, volume } = session;
  if (!day.fees) return;
  const { quantity, trade_id, day_trade_quantity } = lot;
  const payer = { classes: classification?.classes ?? [], volume };
  const facts = classification ? [...(lot.facts ?? []), classification.fact_id] : lot.facts;

  for (const { fee, amount, working } of day.fees.charges(
    occasion,
    Math.abs(quantity),
    day_trade_quantity ?? 0,
    payer,
  )) {
    if (amount === undefined) {
      findings.lack(working[0]);
      continue;
    }
    const { ticker } = day.series;
    const slot = `${fee}.${lot.slot}`;
    postings.push({ ticker, slot, kind: 'fee', quantity, amount, trade_id, day_trade_quantity, fee, working, facts });
  }
}
