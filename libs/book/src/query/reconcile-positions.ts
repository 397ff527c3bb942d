import type { Day } from '@ajuste/calendar';
import { decimal, formatCents, parseCents, type Cents } from '@ajuste/contracts';
import { compareHolders, compareText, valuesOf, type Holder, type PublishedPosition } from '@ajuste/positions';
import { collect } from '../close/streams';
import { latestOn } from '../log/account-facts';
import type { Check } from '../reports';
import type { View } from '../view';
import { checkDay } from './checks';
import { ledger } from './ledger';
import { positions } from './positions';

interface Line extends Holder {
  readonly ticker: string;
  published?: { closing: number; adjustment: string | undefined };
  quantity: number;
  cash: Cents;
}

function* checksOf(date: Day, line: Line, cannotCheck: (field: string) => string | null): Generator<Check> {
  const { member, account, ticker, quantity, cash, published = { closing: 0, adjustment: '0.00' } } = line;
  const pairs = {
    quantity: [String(published.closing), String(quantity)],
    adjustment: [published.adjustment, formatCents(cash)],
  };
  for (const [field, [theirs, ours = '']] of Object.entries(pairs)) {
    if (theirs === undefined) continue;
    const unchecked = cannotCheck(field);
    const status = unchecked ? 'unchecked' : decimal(theirs).eq(ours) ? 'match' : 'differs';
    const note = unchecked ?? (line.published ? null : "not in B3's file");
    yield { date, member, account, ticker, field, published: theirs, computed: unchecked ? null : ours, status, note };
  }
}

async function reconcileDay(view: View, date: Day, rows: readonly PublishedPosition[]): Promise<Check[]> {
  const lines = new Map<string, Line>();
  const lineOf = ({ member, account, ticker }: Holder & { ticker: string }): Line => {
    const key = JSON.stringify([member, account, ticker]);
    const line = lines.get(key) ?? { member, account, ticker, quantity: 0, cash: 0n };
    lines.set(key, line);
    return line;
  };
  for (const row of rows) {
    // One position can come in several rows, such as one for each broker.
    const line = lineOf(row);
    const [before, adjustment] = [line.published?.adjustment, row.adjustment];
    line.published = {
      closing: (line.published?.closing ?? 0) + row.closing,
      adjustment:
        before !== undefined && adjustment !== undefined
          ? decimal(before).plus(adjustment).toFixed(2)
          : (before ?? adjustment),
    };
  }

  const carried = new Set<string>();
  const closed = view.last !== undefined && date <= view.last.date;
  for (const member of closed ? new Set(rows.map((row) => row.member)) : []) {
    for await (const chunk of positions(view, { date, member }))
      for (const row of chunk) lineOf(row).quantity = row.quantity;
    for await (const entries of ledger(view, { effective_date: date, member })) {
      for (const entry of entries)
        if (entry.kind.endsWith('_adjustment')) lineOf(entry).cash += parseCents(entry.amount);
    }
  }
  const opening = new Set(
    (await collect(latestOn(view.journal, 'PositionOpened', date))).map((fact) => valuesOf(fact).member),
  );
  const cannotCheck = ({ member, cash }: Line, field: string): string | null => {
    if (!closed) return `the book has not closed ${date}`;
    const startsHere = field === 'adjustment' && cash === 0n && opening.has(member) && !carried.has(member);
    return startsHere ? 'an opening position has no adjustment on its date' : null;
  };
  return [...lines.values()]
    .filter(({ published, quantity, cash }) => published !== undefined || quantity !== 0 || cash !== 0n)
    .sort((a, b) => compareHolders(a, b) || compareText(a.ticker, b.ticker))
    .flatMap((line) => [...checksOf(date, line, (field) => cannotCheck(line, field))]);
}

/** Holds B3's positions and cash against the book's, both ways, for the members that the file names. */
export async function reconcilePositions(view: View, rows: readonly PublishedPosition[]): Promise<Check[]> {
  const checks: Check[][] = [];
  for (const date of [...new Set(rows.map((row) => row.date))].sort()) {
    checks.push(
      await reconcileDay(
        view,
        checkDay('date', date),
        rows.filter((row) => row.date === date),
      ),
    );
  }
  return checks.flat();
}
