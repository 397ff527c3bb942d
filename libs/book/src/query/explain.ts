import { Refusal } from '@ajuste/calendar';
import { describeRounding, type Decimal, type Step } from '@ajuste/contracts';
import { entryId, parseEntryId, type Entry, type EntryKind, type Posting, type Rules } from '@ajuste/positions';
import { collect } from '../close/streams';
import type { Explanation, FactRecord } from '../reports';
import type { View } from '../view';
import { causesOf } from './causes';
import { ledger } from './ledger';
import { rework } from './rework';

const FORMULAS: Record<EntryKind, string> = {
  trade_adjustment: "quantity x t2((settlement price - the trade's price) x point value)",
  carry_adjustment: 'quantity x t2((settlement price - corrected previous price) x point value)',
  premium: '-quantity x premium: the buyer pays',
  fee: '-r2(contracts x the fee for each)',
  opportunity_cost: 'quantity x t2(interest on the last adjustment of one contract)',
  liquidation: 'the inverse of the position, at the final price; the last carry adjustment has paid its cash',
  delivery: 'the position leaves, and opens in its future at the final price; no cash',
  exercise: "the options leave, and open their future at the strike's PU; no cash",
  assignment: "the written options leave, and open their future at the strike's PU; no cash",
  lapse: 'the options that were neither exercised nor assigned leave; no cash',
  transfer: "the contracts move after the day's adjustment; no cash",
};

const EXACT_PLACES = 20;
const ROUND_DOWN = 1;
const exactly = (value: Decimal): string => value.toDecimalPlaces(EXACT_PLACES, ROUND_DOWN).toFixed();

function describeStep({ name, formula, exact, rounding, value }: Step): Explanation['steps'][number] {
  if (!rounding) return { name, formula, exact: exactly(exact), rounding: null, value: exactly(value) };
  const { places, text } = describeRounding(rounding);
  return { name, formula, exact: exactly(exact), rounding: `${rounding}: ${text}`, value: value.toFixed(places) };
}

/** From the last figure of the worksheets to the entry's amount. */
function lastStep(entry: Entry, steps: Explanation['steps']): Explanation['steps'] {
  const result = steps.at(-1)?.value;
  const multiplied = entry.kind.endsWith('_adjustment') || entry.kind === 'opportunity_cost';
  const formula = multiplied
    ? `${entry.quantity} x ${result}`
    : entry.kind === 'premium'
      ? `-(${entry.quantity}) x ${entry.price}`
      : entry.kind === 'fee' && `the charge, ${entry.reverses === null ? 'as a debit' : 'given back'}`;
  return formula ? [{ name: 'amount', formula, exact: entry.amount, rounding: null, value: entry.amount }] : [];
}

/** Everything that closes have booked in an entry's slot, in order: the entry, its reversals and replacements. */
async function slotHistory(view: View, id: string): Promise<Entry[]> {
  const address = parseEntryId(id);
  if (!address) return [];
  const { member, account, ticker, effective_date } = address;
  const entries = await collect(ledger(view, { member, account, ticker, effective_date }));
  return entries.filter(
    (entry) => entry.entry_id === entryId({ ...address, date: entry.date, reversal: entry.reverses !== null }),
  );
}

async function formulaOf({ projections }: View, { kind, reverses, date, effective_date }: Entry): Promise<string> {
  const formula = reverses === null ? FORMULAS[kind] : `the opposite of ${reverses}, which was: ${FORMULAS[kind]}`;
  const [previous, close] = date === effective_date ? [] : await projections.sessions({ to: date, last: 2 });
  const upgraded = close !== undefined && close.rules !== previous?.rules;
  return upgraded ? `${formula}; this close was the first to use version ${close.rules} of the rules` : formula;
}

export async function explain(view: View, id: string, rules: readonly Rules[]): Promise<Explanation> {
  const slot = await slotHistory(view, id.trim());
  const entry = slot.find(({ entry_id }) => entry_id === id.trim());
  if (!entry) throw new Refusal(`The ledger has no entry ${JSON.stringify(id.slice(0, 200))}`, 'not_found');

  // A correction has up to two halves in the slot: the reversal of the wrong entry, and the right one.
  const sameClose = slot.filter(({ date }) => date === entry.date);
  const wrong = slot.find(({ entry_id }) => sameClose.some(({ reverses }) => reverses === entry_id));
  const right = sameClose.find(({ reverses }) => reverses === null);
  const [undone, booked] = [wrong && (await rework(view, wrong, rules)), right && (await rework(view, right, rules))];
  const { working = [], facts = [] } = (entry.reverses === null ? booked : undone) as Posting;

  const describe = async (ids: readonly number[]): Promise<FactRecord[]> =>
    Promise.all(ids.map((fact) => view.journal.describe(fact)));
  const read = new Map(working.flatMap(({ inputs }) => [...inputs]));
  const inputs = [];
  for (const { name, value, ref } of read.values()) {
    inputs.push({ name, value, fact: ref === undefined ? null : await view.journal.describe(ref) });
  }
  const steps = [...new Map(working.flatMap((sheet) => [...sheet.steps])).values()].map(describeStep);
  const halves = [undone, booked].filter((posting) => posting !== undefined);

  return {
    entry,
    formula: await formulaOf(view, entry),
    inputs: [{ name: 'quantity', value: String(entry.quantity), fact: null }, ...inputs],
    steps: [...steps, ...lastStep(entry, steps)],
    facts: await describe(facts),
    causes: entry.date === entry.effective_date ? [] : await describe(await causesOf(view, entry, halves)),
    reversed_by: slot.find(({ reverses }) => reverses === entry.entry_id)?.entry_id ?? null,
  };
}
