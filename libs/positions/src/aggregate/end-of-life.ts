import type { Logged } from '../facts';
import type { FutureDay, OptionDay } from '../market';
import { chargeFees, type Position } from './position';

/** Liquidates a future at its final price, or delivers it into another. */
export function endFuture(position: Position, day: FutureDay): void {
  const { quantity: held, findings, postings, session } = position;
  if (day.phase !== 'ending') return;

  const { ticker } = day.series;
  // Interest goes with the last adjustment, so an account that has since transferred the position out still gets it.
  const interest = session.held === 0 ? undefined : day.opportunityCost();
  const cost = interest && findings.use(interest);
  if (interest && cost) {
    const [kind, quantity, amount] = ['opportunity_cost', session.held, cost * BigInt(session.held)] as const;
    postings.push({ ticker, slot: kind, kind, quantity, amount, working: [interest.sheet] });
  }
  if (held === 0) return;

  const final = day.price();
  const [price, into] = [findings.use(final), day.deliversInto()];
  const end = { ticker, quantity: -held, amount: 0n, note: day.endNote(), working: [final.sheet] };
  postings.push(
    into ? { ...end, slot: 'delivery', kind: 'delivery' } : { ...end, slot: 'liquidation', kind: 'liquidation', price },
  );
  if (into && price !== undefined) {
    position.born.push({
      ticker: into.ticker,
      quantity: held,
      price,
      of: ticker,
      by: 'delivery',
      working: final.sheet,
      facts: [],
    });
  }
  chargeFees(position, 'expiry', { slot: 'expiry', quantity: -held });
  position.quantity = 0;
}

type Notice = Logged<'OptionExercised' | 'OptionAssigned'>;

/** What an account's notices come to: the one without an id if there is one, else their sum. Never above `open`. */
function noticed({ findings }: Position, notices: readonly Notice[], open: number, held: string): number {
  const total = notices.find(({ exercise_id }) => exercise_id === undefined);
  if (total && total.quantity > open) {
    findings.object(total.fact_id, `it is for ${total.quantity}, but the account ${held} ${open}`);
    return 0;
  }
  let sum = 0;
  for (const { fact_id, quantity } of notices.filter((notice) => notice !== total)) {
    const limit = total ? `the account's total is ${total.quantity}` : `the account ${held} ${open}`;
    if (sum + quantity <= (total?.quantity ?? open)) sum += quantity;
    else findings.object(fact_id, `it brings the notices to ${sum + quantity}, but ${limit}`);
  }
  return total?.quantity ?? sum;
}

function convert(
  position: Position,
  day: OptionDay,
  by: 'exercise' | 'assignment',
  options: number,
  facts: number[],
): void {
  if (options === 0) return;
  const { ticker } = day.series;
  const worked = day.strike();
  const strike = position.findings.use(worked);
  position.quantity -= options;
  position.postings.push({
    ticker,
    slot: by,
    kind: by,
    quantity: -options,
    amount: 0n,
    working: [worked.sheet],
    facts,
  });
  if (!strike) return;
  const { future, price, direction } = strike;
  position.born.push({
    ticker: future,
    quantity: options * direction,
    price,
    of: ticker,
    by,
    working: worked.sheet,
    facts,
  });
}

/** Exercises and assigns an option on its expiry, and lets the rest lapse. */
export function endOption(position: Position, day: OptionDay): void {
  const { session, findings } = position;
  const notices = session.events
    .filter((event) => event.type === 'OptionExercised' || event.type === 'OptionAssigned')
    .sort((a, b) => a.fact_id - b.fact_id);
  const { ticker } = day.series;
  if (day.phase !== 'ending') {
    for (const { fact_id } of notices)
      findings.object(fact_id, `${ticker} can be exercised only on ${day.life.endsOn}`);
    return;
  }

  const [long, short] = [Math.max(position.quantity, 0), Math.max(-position.quantity, 0)];
  const exercises = notices.filter(({ type }) => type === 'OptionExercised');
  const assignments = notices.filter(({ type }) => type === 'OptionAssigned');
  const policy = day.policy();
  const behind = (own: readonly Notice[]): number[] =>
    (own.length > 0 || !policy ? own : [policy]).map(({ fact_id }) => fact_id);

  const automatic = exercises.length === 0 && long > 0 && policy?.automatic_exercise && findings.use(day.inTheMoney());
  const exercised = automatic ? long : noticed(position, exercises, long, 'holds');
  const assigned =
    assignments.length > 0 ? noticed(position, assignments, short, 'has written') : session.assignedProRata;
  convert(position, day, 'exercise', exercised, behind(exercises));
  convert(position, day, 'assignment', -assigned, behind(assignments));

  if (position.quantity === 0) return;
  position.postings.push({ ticker, slot: 'lapse', kind: 'lapse', quantity: -position.quantity, amount: 0n });
  position.quantity = 0;
}
