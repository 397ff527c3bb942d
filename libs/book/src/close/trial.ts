import { formatCents } from '@ajuste/contracts';
import { Findings, HolderMap, type Holder, type Rules } from '@ajuste/positions';
import { bucketOfStream } from '../log/catalog';
import type { Journal } from '../log/journal';
import { References } from '../log/references';
import type { ImportReport, Status } from '../reports';
import type { View } from '../view';
import { nextSession } from './close';
import { correct } from './correct';
import { lateFacts } from './late-facts';
import { obstaclesOf } from './obstacles';
import { NOWHERE } from './page-writer';
import { settleSession, workbench } from './session';

// The next close, worked out and not booked. It takes no lock.

/** What the next close would book about closed sessions, by account. */
export async function tryCorrections(view: View, rules: Rules): Promise<Pick<ImportReport, 'movements' | 'obstacles'>> {
  const { journal, projections, last } = view;
  if (!last) return { movements: [] };
  const references = await References.load(journal);
  const date = references.notices.calendar.nextSession(last.date);
  const bench = workbench({ date, last, journal, projections, references, rules, sink: NOWHERE });

  const moved = new HolderMap<Holder & { entries: number; cents: bigint }>();
  await correct(
    {
      ...bench,
      onCorrection({ member, account, cash }, entries) {
        const total =
          moved.get(member, account) ?? moved.set(member, account, { member, account, entries: 0, cents: 0n });
        total.entries += entries;
        total.cents += (cash.broker ?? 0n) + (cash.clearing_house ?? 0n);
      },
    },
    last,
  );
  if (!bench.findings.isEmpty) return { movements: [], obstacles: await obstaclesOf(date, bench.findings, journal) };
  return { movements: moved.sorted().map(({ cents, ...account }) => ({ ...account, amount: formatCents(cents) })) };
}

/** The last day for which the book has a settlement price. */
export async function lastPriceDate(journal: Journal): Promise<string | null> {
  const months = new Set((await journal.rows('PriceSettled/')).map(({ stream }) => bucketOfStream(stream)));
  for (const month of [...months].sort().reverse()) {
    const dates = (await journal.inForce('PriceSettled', month)).map(({ date }) => date);
    if (dates.length > 0) return dates.reduce((a, b) => (a > b ? a : b));
  }
  return null;
}

export async function statusOf(view: View, rules: Rules): Promise<Status> {
  const { journal, projections, last, checkpoint } = view;
  const references = await References.load(journal);
  const date = await nextSession(view, references);
  const trial = date && (await settleSession({ date, last, journal, projections, references, rules, sink: NOWHERE }));
  const obstacles = date && trial instanceof Findings ? await obstaclesOf(date, trial, journal) : undefined;
  return {
    book: checkpoint?.book ?? null,
    records: checkpoint?.position ?? 0,
    digest: checkpoint?.digest ?? null,
    last_close: last?.date ?? null,
    next_session: date ?? null,
    last_price_date: await lastPriceDate(journal),
    late_facts: last ? (await lateFacts(journal, last)).length : 0,
    missing: obstacles?.missing ?? [],
    objections: obstacles?.objections ?? [],
  };
}
