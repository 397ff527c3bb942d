import type { Book, Explanation as FullExplanation, FactRecord as FullRecord, Filter } from '@ajuste/book';
import { Refusal } from '@ajuste/calendar';
import { parseEntryId, type FactType } from '@ajuste/positions';
import type { Explanation, FactRecord, HistoryItem } from '../api/types';
import { mapBatches } from '../batches';
import { HttpError } from '../http-error';

// The one place where a member's scope is applied. Every read is given a `View`, never the book, so pages, totals,
// downloads and events are made only of what the caller may see.

export interface View extends Pick<
  Book,
  | 'calendar'
  | 'sessions'
  | 'positions'
  | 'ledger'
  | 'statement'
  | 'margin'
  | 'alerts'
  | 'reconcile'
  | 'head'
  | 'lag'
  | 'trail'
  | 'status'
  | 'verify'
> {
  /** The member that a request is about, given the one that it names. */
  member(named: string | undefined): string | undefined;
  facts(query: Parameters<Book['facts']>[0]): AsyncIterable<readonly FactRecord[]>;
  explain(entryId: string): Promise<Explanation>;
  history(query: Parameters<Book['history']>[0]): Promise<readonly HistoryItem[]>;
}

/** Facts that are everyone's, unless they name a member. A type that is not here is private. */
const PUBLIC_TYPES: ReadonlySet<string> = new Set<FactType>([
  'RatePublished',
  'PriceSettled',
  'ExtraordinaryHoliday',
  'HolidayDeclared',
  'SettlementPostponed',
  'ContractClosedOut',
  'TermsChanged',
  'IndexRebased',
  'OptionSeriesListed',
  'OptionPolicySet',
  'FeeScheduleSet',
  'MarginSet',
  'LimitSet',
]);
const SIDES = ['', 'from_', 'to_'];
/** What a member learns of another's fact that moved its own position, such as the trade behind a give-up. */
const TERMS_OF_A_DEAL = ['type', 'status', 'date', 'ticker', 'trade_id', 'side', 'price'];

function mayList({ type, fact }: FullRecord, member: string): boolean {
  const named = SIDES.flatMap((side) => fact[`${side}member`] ?? []);
  return named.length === 0 ? PUBLIC_TYPES.has(type) : named.includes(member);
}

/** A sender, a file's name and a reason are the house's, and free text that may name anyone. */
function redacted(record: FullRecord, member: string): FactRecord {
  const others = SIDES.filter((side) => record.fact[`${side}member`] !== member);
  const hidden = ['reason', ...others.flatMap((side) => [`${side}member`, `${side}account`])];
  const whole = mayList(record, member);
  const shown = (name: string): boolean => (whole ? !hidden.includes(name) : TERMS_OF_A_DEAL.includes(name));
  const { fact_id, type, replaces, at } = record;
  const fact = Object.fromEntries(Object.entries(record.fact).filter(([name]) => shown(name)));
  return { fact_id, type, fact, replaces, by: null, at, file: null, line: null, reason: null };
}

function redactedExplanation(explanation: FullExplanation, member: string): Explanation {
  const { entry, formula, inputs, steps, facts, causes, reversed_by } = explanation;
  const behind = new Set(facts.map(({ fact_id }) => fact_id));
  const touches = (cause: FullRecord): boolean => behind.has(cause.fact_id) || behind.has(cause.replaces ?? -1);
  return {
    entry,
    formula,
    inputs: inputs.map(({ name, value, fact }) => ({ name, value, fact: fact && redacted(fact, member) })),
    steps,
    facts: facts.map((fact) => redacted(fact, member)),
    causes: causes.filter((cause) => mayList(cause, member) || touches(cause)).map((cause) => redacted(cause, member)),
    reversed_by,
  };
}

const noSuchEntry = (): Refusal => new Refusal('The ledger has no entry with that id', 'not_found');

function membersView(book: Book, member: string): View {
  const only = (named: string | undefined): string => {
    if (named === undefined || named === member) return member;
    throw new HttpError(`This token sees member ${member} alone`, 'forbidden');
  };
  const narrowed = <Query extends Filter>(query: Query): Query => ({ ...query, member: only(query.member) });
  const isOwn = (row: { readonly member?: string | null }): boolean => (row.member ?? member) === member;
  const staffOnly = (): never => {
    throw new HttpError('This covers every member, so it is for operators and auditors', 'forbidden');
  };

  return {
    member: only,
    head: () => book.head(),
    calendar: () => book.calendar(),
    positions: (query = {}) => book.positions(narrowed(query)),
    ledger: (query = {}) => book.ledger(narrowed(query)),
    statement: (query = {}) => book.statement(narrowed(query)),
    margin: (query = {}) => book.margin(narrowed(query)),
    alerts: async (query = {}) => (await book.alerts(narrowed(query))).filter(isOwn),
    sessions: async (range) =>
      (await book.sessions(range)).map((session) => ({ ...session, runs: [], members: session.members.filter(isOwn) })),
    facts(query) {
      const own = narrowed(query);
      return mapBatches(book.facts(PUBLIC_TYPES.has(query.type) ? query : own), (records) =>
        records.filter((record) => mayList(record, member)).map((record) => redacted(record, member)),
      );
    },
    history: async (query) =>
      (await book.history(narrowed(query))).map((item) => (item.fact ? { fact: redacted(item.fact, member) } : item)),
    async explain(entryId) {
      // Another member's entry and one that does not exist get the same answer.
      if (parseEntryId(entryId)?.member !== member) throw noSuchEntry();
      const explanation = await book.explain(entryId).catch((error: unknown) => {
        throw error instanceof Refusal && error.code === 'not_found' ? noSuchEntry() : error;
      });
      return redactedExplanation(explanation, member);
    },
    async reconcile(file) {
      if (file.kind === 'positions') for (const row of file.rows) only(row.member);
      return (await book.reconcile(file)).filter(isOwn);
    },
    lag: staffOnly,
    trail: staffOnly,
    status: staffOnly,
    verify: staffOnly,
  };
}

function wholeView(book: Book): View {
  return {
    member: (named) => named,
    calendar: () => book.calendar(),
    positions: (query) => book.positions(query),
    ledger: (query) => book.ledger(query),
    statement: (query) => book.statement(query),
    margin: (query) => book.margin(query),
    alerts: (query) => book.alerts(query),
    sessions: (range) => book.sessions(range),
    facts: (query) => book.facts(query),
    history: (query) => book.history(query),
    explain: (entryId) => book.explain(entryId),
    reconcile: (file) => book.reconcile(file),
    trail: (query) => book.trail(query),
    head: () => book.head(),
    lag: () => book.lag(),
    status: () => book.status(),
    verify: (options) => book.verify(options),
  };
}

/** `member` is null for an operator or an auditor. */
export function viewOf(book: Book, member: string | null): View {
  return member === null ? wholeView(book) : membersView(book, member);
}
