import { createHash } from 'node:crypto';
import { Refusal, type Day } from '@ajuste/calendar';
import { Findings, type Rules, type SessionMarket } from '@ajuste/positions';
import { factId, type ContractExpired, type SessionClosed } from '../log/batch';
import { recordAt, type Journal } from '../log/journal';
import type { References } from '../log/references';
import { positionsLine } from '../pages';
import type { AccountDay, ProjectionReader, SessionSummary } from '../ports';
import { correct, type Workbench } from './correct';
import { PageWriter, type PageSink } from './page-writer';
import { overlay } from './runs';
import { activityOn, assignmentsOf, participants, tickersOf } from './settling';
import type { Chunks } from './streams';

export interface SessionInput {
  readonly date: Day;
  /** The previous close. */
  readonly last: SessionSummary | undefined;
  readonly journal: Journal;
  readonly projections: ProjectionReader;
  readonly references: References;
  readonly rules: Rules;
  readonly sink: PageSink;
}

/** A session that can be closed: the facts to record, and its summary but for where they will stand in the log. */
export interface Closing {
  readonly expiries: readonly ContractExpired[];
  readonly closed: SessionClosed;
  readonly summary: Omit<SessionSummary, 'position' | 'digest'>;
}

export function damagedProjections(finding: string): Refusal {
  return new Refusal(`The projections are damaged: ${finding}. Run \`ajuste rebuild\`.`, 'damaged');
}

/** The previous close's positions, held against the digest that it put in the log. */
async function* checkedPositions(
  { journal, projections }: SessionInput,
  last: SessionSummary,
): AsyncGenerator<AccountDay[]> {
  const digest = createHash('sha256');
  for await (const rows of projections.accounts({ date: last.date, effective_date: last.date }, {})) {
    digest.update(rows.map(positionsLine).join(''));
    yield rows;
  }
  const { positions_digest } = (await journal.read(last.position)).fact<SessionClosed>(factId(last.position, 0));
  if (digest.digest('hex') !== positions_digest)
    throw damagedProjections(`the positions of ${last.date} are not those that were closed`);
}

function expiriesOf(market: SessionMarket): ContractExpired[] {
  return market
    .tickers()
    .filter(({ phase }) => phase === 'ending')
    .map((day): ContractExpired => ({
      type: 'ContractExpired',
      date: market.date,
      ticker: day.series.ticker,
      price: day.mark() ?? undefined,
    }))
    .sort((a, b) => (a.ticker < b.ticker ? -1 : 1));
}

export function workbench(input: SessionInput): Workbench & { readonly payDate: Day } {
  const { date, last, references, sink } = input;
  const payDate = references.notices.calendar.nextSession(date);
  return {
    ...input,
    payDate,
    findings: new Findings(),
    writer: new PageWriter(sink, date, payDate, last?.members ?? []),
  };
}

/**
 * Works out one session: corrections to earlier ones first, then its own entries. It depends on the log up to the
 * journal's position and on nothing else, so a replay gives the same. On findings, what the sink got must be dropped.
 */
export async function settleSession(input: SessionInput): Promise<Closing | Findings> {
  const { date, last, journal, references, rules } = input;
  const bench = workbench(input);
  const { findings, writer, payDate } = bench;
  const corrected = last ? await correct(bench, last) : { runs: [], rows: [] };

  const market = rules.market(date, await references.on(date));
  const activity = (await activityOn(journal, date, findings)).sorted();
  const before = (): Chunks<AccountDay> => {
    const closed = last ? checkedPositions(input, last) : [];
    return corrected.rows.length > 0 ? overlay(closed, [corrected.rows]) : closed;
  };
  const assignments = await assignmentsOf(() => participants(before(), activity), market, rules, findings);

  for await (const accounts of participants(before(), activity)) {
    for (const account of accounts) {
      const { holdings, postings } = rules.settleAccount(account, market, assignments, findings);
      const { member, account: name } = account.holder;
      if (findings.isEmpty) writer.add(date, { member, account: name, holdings, facts: account.facts }, postings);
    }
    await writer.flush();
  }
  if (!findings.isEmpty) return findings;

  const { entries_digest, positions_digest, members } = await writer.finish();
  const common = { date, pay_date: payDate, covers: journal.upTo, rules: rules.version, positions_digest };
  const facts_digest = (await recordAt(journal.log, journal.upTo))?.digest ?? '';
  return {
    expiries: expiriesOf(market),
    closed: {
      type: 'SessionClosed',
      ...common,
      facts_digest,
      entry_count: writer.entryCount,
      entries_digest,
      previous_close: last?.digest,
    },
    summary: { ...common, runs: [...corrected.runs, { effective_date: date, tickers: tickersOf(market) }], members },
  };
}
