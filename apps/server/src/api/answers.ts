import { COUNTERPARTIES, ENTRY_KINDS, FEES, INDEXES } from '@ajuste/positions';
import { z } from 'zod';
import { ROLES } from '../access/roles';

// What the routes answer. A schema with an id is a named component of the OpenAPI document.

const text = z.string();
const count = z.int();
const day = z.string().meta({ format: 'date' });
const instant = z.string().meta({ format: 'date-time' });
const decimal = z.string().regex(/^-?\d+(\.\d+)?$/);
const reais = z.string().regex(/^-?\d+\.\d\d$/);
const holder = { member: text, account: text };

function named<Shape extends z.ZodRawShape>(id: string, description: string, shape: Shape): z.ZodObject<Shape> {
  return z.object(shape).meta({ id, description });
}

export function pageOf<Row extends z.ZodType>(
  row: Row,
): z.ZodObject<{ items: z.ZodArray<Row>; next_cursor: z.ZodNullable<z.ZodString> }> {
  return z.object({ items: z.array(row), next_cursor: text.nullable() });
}

export const Health = named('Health', 'The process is answering.', { status: z.literal('ok') });

export const Caller = named('Caller', 'Whom a token stands for.', {
  name: text.describe('Recorded with every fact that the caller sends.'),
  role: z.enum(ROLES),
  member: text.nullable(),
});

export const Remark = named('Remark', 'One thing wrong with an input, and where it is.', {
  file: text.optional(),
  line: count.optional(),
  field: text.optional(),
  cause: text,
});

export const Position = named('Position', 'An open position at a close.', {
  date: day,
  ...holder,
  ticker: text,
  quantity: count.describe('Positive is long PU, which is sold in rate. For IAP and options, positive is bought.'),
  price: decimal.nullable().describe('The settlement price. An option has none.'),
});

export const SeriesSummary = named('SeriesSummary', 'The open positions in one series, added up.', {
  date: day,
  ticker: text,
  contract: text,
  expiry: day,
  price: decimal.nullable(),
  accounts: count,
  long: count.describe('The sum of the positive quantities.'),
  short: count.describe('The sum of the negative quantities, so never above zero.'),
  net: count,
});

export const Entry = named('Entry', 'A line of the ledger. Once booked it never changes.', {
  entry_id: text,
  date: day.describe('The session that booked it.'),
  effective_date: day.describe('The session that it is about.'),
  pay_date: day,
  ...holder,
  ticker: text,
  kind: z.enum(ENTRY_KINDS),
  quantity: count,
  price: decimal.nullable(),
  reference_price: decimal.nullable(),
  amount: reais.describe('Positive is a credit to the account.'),
  counterparty: z.enum(COUNTERPARTIES),
  trade_id: text.nullable(),
  day_trade_quantity: count.nullable(),
  fee: z.enum(FEES).nullable(),
  reverses: text.nullable().describe('The id of the entry that this one undoes.'),
  sequence: count.describe('From 1, without gaps, for each member.'),
  note: text.nullable(),
});

export const StatementRow = named('StatementRow', 'Net cash on a pay date.', {
  pay_date: day,
  member: text,
  account: text.optional(),
  counterparty: z.enum(COUNTERPARTIES),
  amount: reais,
});

export const DayTotal = named('DayTotal', 'The sum of what one session booked.', {
  date: day,
  entries: count,
  amount: reais,
  cumulative: reais.describe('From the first session of the period asked for.'),
});

export const FactRecord = named('FactRecord', 'A fact of the log. A member is not told where it came from.', {
  fact_id: count,
  type: text,
  fact: z.record(text, z.unknown()).describe('Its fields. A member does not get those that describe another member.'),
  replaces: count.nullable().describe('The version that it revises or withdraws.'),
  by: text.nullable(),
  at: instant,
  file: text.nullable(),
  line: count.nullable(),
  reason: text.nullable(),
});

export const Explanation = named('Explanation', 'How an entry came about.', {
  entry: Entry,
  formula: text,
  inputs: z.array(z.object({ name: text, value: text, fact: FactRecord.nullable() })),
  steps: z.array(z.object({ name: text, formula: text, exact: text, rounding: text.nullable(), value: text })),
  facts: z.array(FactRecord).describe("The account's trade, allocation, transfer or notice."),
  causes: z.array(FactRecord).describe('For a correction, the late facts that brought it about.'),
  reversed_by: text.nullable(),
});

export const HistoryItem = named('HistoryItem', 'Either a fact that came or an entry that a close booked.', {
  fact: FactRecord.optional(),
  entry: Entry.optional(),
});

export const Trade = named('Trade', 'A trade in force, as it was traded.', {
  trade_id: text,
  date: day,
  ...holder,
  ticker: text,
  side: z.enum(['buy', 'sell']),
  quantity: count,
  price: decimal,
  time: text.nullable(),
  broker: text.nullable(),
  primary_registration: z.boolean().nullable(),
});

export const Rate = named('Rate', 'A rate or index in force.', {
  date: text.describe('A day; for IPCA, the reference month.'),
  index: z.enum(INDEXES),
  value: decimal,
  published: day.nullable(),
});

export const Price = named('Price', 'A settlement price in force, as it was given.', {
  date: day,
  ticker: text,
  price: decimal.nullable(),
  rate: decimal.nullable(),
  open_interest: count.nullable(),
});

export const CurvePoint = named('CurvePoint', 'A settlement price with its rate. One not given is computed.', {
  date: day,
  contract: text,
  ticker: text,
  expiry: day,
  business_days: count.describe('From the date to the expiry.'),
  price: decimal.nullable(),
  rate: decimal.nullable(),
});

export const Quote = named('Quote', "A future's dates, rate and PU.", {
  ticker: text,
  date: day,
  expiry: day,
  last_trading_day: day,
  days: count,
  rate: decimal.nullable(),
  pu: decimal.nullable(),
});

export const MarginRow = named('MarginRow', "An account's margin against its collateral.", {
  date: day,
  due_date: day,
  ...holder,
  required: reais,
  posted: reais,
  ineligible: reais,
  call: reais,
});

export const Alert = named('Alert', 'A breach or a warning. One about the market has no member.', {
  date: day,
  kind: text,
  member: text.nullable(),
  account: text.nullable(),
  ticker: text.nullable(),
  trade_id: text.nullable(),
  message: text,
});

export const Session = named('Session', 'A close. With a member, the totals are its own.', {
  date: day,
  pay_date: day,
  digest: text,
  entries: count,
  amount: reais.describe('The net of what it booked.'),
  members: z.array(z.object({ member: text, entries: count, amount: reais, last_sequence: count })),
});

const obstacles = {
  missing: z.array(
    named('MissingInput', 'An input that a close needs.', {
      input: z.enum(['DI', 'PTAX', 'IPCA', 'IPCA_PROJECTION', 'price', 'underlying']),
      date: text.describe('A day, or a month for IPCA.'),
      ticker: text.optional(),
      advice: text.optional(),
      source: text.describe('Where it is published.'),
    }),
  ),
  objections: z.array(z.object({ cause: text, fact: FactRecord })),
};
const Obstacles = named('Obstacles', 'Why a session cannot be closed yet.', { date: day, ...obstacles });

export const Status = named('Status', 'The last close, and what the next one lacks.', {
  book: text.nullable(),
  records: count,
  digest: text.nullable(),
  last_close: day.nullable(),
  next_session: day.nullable(),
  last_price_date: day.nullable(),
  late_facts: count,
  ...obstacles,
});

export const Feed = named('Feed', 'How far Kafka is behind the ledger.', {
  enabled: z.boolean().describe('Whether this server was given brokers.'),
  lag: count.nullable().describe('Entries booked and not yet sent. Null without brokers.'),
  facts_waiting: count
    .nullable()
    .describe('Messages on the facts topic not yet recorded. Null until a broker answers.'),
  error: text.nullable().describe('Why the last try failed.'),
});

export const TrailRow = named('TrailRow', 'A record of the log.', {
  position: count,
  type: text,
  count,
  by: text,
  at: instant,
  file: text.nullable(),
  reason: text.nullable(),
  digest: text,
});

export const Verification = named('Verification', 'The replay of the log, held against digests and projections.', {
  ok: z.boolean(),
  records: count,
  facts: count,
  sessions: count,
  entries: count,
  digest: text.nullable(),
  difference: z
    .object({
      where: z.enum(['log', 'projections', 'digest']),
      session: day.nullable(),
      record: count.nullable(),
      cause: text,
    })
    .nullable(),
});

export const Check = named('Check', "One of B3's figures beside the book's.", {
  date: day,
  member: text.optional(),
  account: text.optional(),
  ticker: text,
  field: text,
  published: text.nullable(),
  computed: text.nullable(),
  status: z.enum(['match', 'differs', 'unchecked']),
  note: text.nullable(),
});

export const Reconciliation = named('Reconciliation', 'The counts cover every figure, listed or not.', {
  items: z.array(Check),
  match: count,
  differs: count,
  unchecked: count,
});

export const Outcomes = named('Outcomes', 'One item for each fact, in the order sent.', {
  items: z.array(z.object({ result: z.enum(['new', 'repeat', 'conflict', 'invalid']), problems: z.array(Remark) })),
  new: count,
  repeat: count,
  conflict: count,
  invalid: count,
});

export const ImportReport = named('ImportReport', 'Only a dry run has movements and obstacles.', {
  files: z.array(
    z.object({ file: text, new: count, repeats: count, revised: count, cancelled: count, skipped: count }),
  ),
  late: count.describe('New facts that concern a closed session.'),
  warnings: z.array(Remark),
  movements: z.array(z.object({ ...holder, entries: count, amount: reais })).optional(),
  obstacles: Obstacles.optional(),
});

export const CloseReport = named('CloseReport', 'The sessions closed, and their cash by member.', {
  closed: z.array(z.object({ date: day, entries: count, corrected: z.array(day), digest: text })),
  statement: z.array(StatementRow),
  stopped: Obstacles.optional(),
});

export const Problem = named('Problem', 'An error, as in RFC 9457.', {
  type: z.literal('about:blank'),
  title: text,
  status: count,
  detail: text,
  code: text.describe('For programs: invalid, conflict, incomplete, not_found, forbidden, busy and so on.'),
  request_id: text,
  problems: z.array(Remark),
  report: CloseReport.optional().describe('From a close that stopped: what it closed, and what it lacks.'),
});
