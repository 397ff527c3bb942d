import { COUNTERPARTIES, ENTRY_KINDS, FACT_TYPES, fields, INDEXES, type FactType } from '@ajuste/positions';
import { z } from 'zod';
import { LIMITS } from './limits';

// The parameters of requests. An unknown one is refused: a misspelt filter must not widen a report in silence.

const MAX_CURSOR_LENGTH = 8000;
const MAX_FILE_NAME_LENGTH = 255;

const optional = <Schema extends z.ZodType>(schema: Schema, description: string): z.ZodOptional<Schema> =>
  schema.optional().meta({ description });

function upTo(max: number): z.ZodType<number> {
  const error = `must be a whole number from 1 to ${max}`;
  const digits = (value: unknown): unknown =>
    typeof value === 'string' && /^\d+$/.test(value) ? Number(value) : value;
  return z.preprocess(digits, z.int(error).min(1, error).max(max, error));
}

export const DOWNLOAD_FORMATS = ['csv', 'csv-br', 'xlsx'] as const;
export type DownloadFormat = (typeof DOWNLOAD_FORMATS)[number];
export const DOWNLOAD_MEDIA: Record<DownloadFormat, string> = {
  csv: 'text/csv; charset=utf-8',
  'csv-br': 'text/csv; charset=utf-8',
  xlsx: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
};

const paging = {
  limit: optional(upTo(LIMITS.maxPage), `Rows in a page; ${LIMITS.defaultPage} by default.`),
  cursor: optional(z.string().max(MAX_CURSOR_LENGTH), 'The next_cursor of the page before, with the same filters.'),
};
const format = optional(fields.oneOf(['json', ...DOWNLOAD_FORMATS]), 'Other than json: every row, as a download.');
const report = { ...paging, format };

const member = optional(fields.name, "One member. A member's token may name only its own.");
const account = optional(fields.name, 'One account.');
const ticker = optional(fields.ticker, 'One series.');
const filter = { member, account, ticker };
const period = {
  date: optional(fields.day, 'One session.'),
  from: optional(fields.day, 'From this session on.'),
  to: optional(fields.day, 'Up to and including this session.'),
};
const closeDate = optional(fields.day, 'At the close of this day; the last close by default.');
const asOf = optional(fields.day, 'As known at the close of this day.');
const index = optional(fields.oneOf(INDEXES), 'One series of rates.');
const tradeId = optional(fields.name, 'One trade.');
const dryRun = optional(fields.flag, 'Keeps nothing.');

export const none = z.strictObject({});
export const positions = z.strictObject({ ...filter, date: closeDate, as_of: asOf, ...report });
export const ledger = z.strictObject({
  ...filter,
  ...period,
  effective_date: optional(fields.day, 'The session that the entries are about.'),
  kind: optional(fields.oneOf(ENTRY_KINDS), 'One kind of entry.'),
  counterparty: optional(fields.oneOf(COUNTERPARTIES), 'One counterparty.'),
  trade_id: tradeId,
  ...report,
});
export const statement = z.strictObject({
  ...filter,
  ...period,
  by: optional(fields.oneOf(['member', 'account']), 'The level of detail; member by default.'),
  ...report,
});
export const totals = z.strictObject({
  ...filter,
  ...period,
  of: optional(
    fields.oneOf(['net', 'adjustments']),
    'net, the default, sums every entry; adjustments leaves out fees, premiums and opportunity costs.',
  ),
  ...report,
});
export const history = z.strictObject({ member, account: fields.name, ticker: fields.ticker, ...paging });
export const facts = z.strictObject({
  type: fields.oneOf(FACT_TYPES as [FactType]),
  ...filter,
  ...period,
  index,
  trade_id: tradeId,
  ...paging,
});
export const trades = z.strictObject({ ...filter, ...period, trade_id: tradeId, ...report });
export const alerts = z.strictObject({ ...filter, ...period, ...report });
export const rates = z.strictObject({ index, ...period, ...report });
export const prices = z.strictObject({ ticker, ...period, ...report });
export const curves = z.strictObject({
  date: optional(fields.day, 'The day of the prices; the last close by default.'),
  contract: optional(fields.contractCode, 'One contract.'),
  ...report,
});
export const quote = z.strictObject({
  ticker: fields.futureTicker,
  date: fields.day,
  rate: optional(fields.figure, 'In % a year. Gives the PU.'),
  pu: optional(fields.figure, 'Gives the rate.'),
});
export const margin = z.strictObject({ ...filter, date: closeDate, ...report });
export const sessions = z.strictObject({
  member,
  from: period.from,
  to: period.to,
  last: optional(upTo(LIMITS.maxPage), 'Only so many, from the end.'),
  ...paging,
});
export const trail = z.strictObject(paging);
export const verification = z.strictObject({
  digest: optional(
    z.string().regex(/^[0-9a-f]{64}$/, 'must be 64 hexadecimal digits in lower case'),
    'A digest kept elsewhere, through which the chain must pass.',
  ),
});
export const close = z.strictObject({
  dry_run: dryRun,
  allow_future: optional(fields.flag, 'Allows a date after today in São Paulo.'),
});

export const fileName = z
  .string()
  .max(MAX_FILE_NAME_LENGTH, `is longer than ${MAX_FILE_NAME_LENGTH} characters`)
  .regex(/^[^\p{Cc}\p{Surrogate}]+$/u, 'is empty or has a control character');

const mapping = z.string().regex(/^\w+=.+$/, 'must be OURS=THEIRS, as in quantity=Qtd');
const reading = {
  name: optional(fileName, 'The name of a file sent as the whole body. Some files have their date only there.'),
  date: optional(fields.day, 'For a file with no date inside or in its name.'),
  member: optional(fields.name, 'For a file with no member column.'),
  account: optional(fields.name, 'For a file with no account column.'),
  only_member: optional(fields.name, "Reads only this member's rows."),
  decimal: optional(fields.oneOf(['comma', 'point']), 'The decimal mark, where the file leaves it in doubt.'),
  date_order: optional(fields.oneOf(['dmy', 'mdy']), 'The order of dates with slashes.'),
  column: optional(
    z.preprocess((value) => (typeof value === 'string' ? [value] : value), z.array(mapping)),
    'OURS=THEIRS, once for each column that has another header.',
  ),
  encoding: optional(fields.name, 'Such as windows-1252, where the guess is wrong.'),
  provisional: optional(fields.flag, 'Takes prices that B3 has not made final.'),
};
export const imports = z.strictObject({
  ...reading,
  index: optional(fields.oneOf(INDEXES), 'For a series that does not name itself.'),
  accept_holidays: optional(fields.flag, 'Records the holidays of a list that differs from the calendar.'),
  revise: optional(fields.flag, 'Takes conflicting values as revisions. It needs reason.'),
  reason: optional(fields.reason, 'Why the facts are revised or withdrawn.'),
  dry_run: dryRun,
});
export const reconciliations = z.strictObject({
  ...reading,
  all: optional(fields.flag, 'Lists every figure, not only those that differ.'),
  format,
});

export const entryPath = z.strictObject({
  entry_id: z.string().meta({ examples: ['20210922.120.4711.DI1F23.carry'] }),
});
export const sessionPath = z.strictObject({ date: fields.day });

/** Each fact is judged on its own, so here only the list is checked. */
export const factBatch = z
  .array(z.unknown(), 'must be a JSON array of facts')
  .max(LIMITS.factsPerBatch, `has more than ${LIMITS.factsPerBatch} facts: split it, or send a file to /v1/imports`);
