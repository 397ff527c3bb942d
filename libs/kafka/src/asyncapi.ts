import { COUNTERPARTIES, ENTRY_KINDS, FACT_TYPES, factSchema, FEES } from '@ajuste/positions';
import { z } from 'zod';
import { MAX_FACT_BYTES } from './intake';
import { CLOSE_HEADER, type EntryMessage, type MarkerMessage, type RejectionMessage } from './messages';
import { DEFAULT_PREFIX, factsTopic, ledgerTopic, rejectedTopic } from './topic-names';

const day = z.iso.date();
const decimal = z.string().regex(/^-?\d+(\.\d+)?$/);
const reais = z.string().regex(/^-?\d+\.\d{2}$/);

// Loose, as a later release may add fields.

const entry = z.looseObject({
  type: z.literal('entry'),
  sequence: z.int().min(1).describe('From 1, without gaps, for each member. A number seen before is a repeat.'),
  entry_id: z.string(),
  date: day.describe('The session that booked it.'),
  effective_date: day.describe('The session that it is about. Earlier than date in a correction.'),
  pay_date: day,
  member: z.string(),
  account: z.string(),
  ticker: z.string(),
  kind: z.enum(ENTRY_KINDS),
  quantity: z.int().describe('Signed as in a position: positive is long PU, which is sold in rate.'),
  price: decimal.nullable(),
  reference_price: decimal.nullable(),
  amount: reais.describe('Reais. Positive is a credit to the account.'),
  counterparty: z.enum(COUNTERPARTIES),
  trade_id: z.string().nullable(),
  day_trade_quantity: z.int().nullable(),
  fee: z.enum(FEES).nullable(),
  reverses: z.string().nullable().describe('The entry_id of the entry that this one undoes.'),
  note: z.string().nullable(),
}) satisfies z.ZodType<EntryMessage>;

const marker = z.looseObject({
  type: z.literal('session_closed'),
  date: day,
  member: z.string(),
  last_sequence: z.int().min(0).describe("The sequence of the member's last entry so far."),
  entry_count: z.int().min(0).describe('How many entries this session booked for the member, corrections included.'),
  net_amount: reais.describe('The sum of their amounts.'),
}) satisfies z.ZodType<MarkerMessage>;

const rejection = z.looseObject({
  type: z.literal('fact_rejected'),
  topic: z.string(),
  partition: z.int().min(0),
  offset: z.string().regex(/^\d+$/).describe('With topic and partition, names the refused message.'),
  result: z.enum(['invalid', 'conflict']),
  cause: z.string().describe('The problems, in one line.'),
  problems: z.array(z.looseObject({ field: z.string().optional(), cause: z.string() })),
  message: z.string().describe("The refused message's value, as text."),
  truncated: z.boolean().describe('Whether message is only the start of it.'),
}) satisfies z.ZodType<RejectionMessage>;

const closeHeader = z.looseObject({
  [CLOSE_HEADER]: z.string().describe('The first 16 hex digits of the digest of the close that booked it.'),
});

function jsonSchema(schema: z.ZodType): object {
  return { ...z.toJSONSchema(schema, { target: 'draft-7', io: 'input' }), $schema: undefined };
}

const MESSAGES = {
  entry: {
    summary: 'A line of the ledger. The key is the account.',
    headers: jsonSchema(closeHeader),
    payload: jsonSchema(entry),
  },
  session_closed: {
    summary: "Sent to every partition, with no key, once the brokers have all of the session's entries.",
    headers: jsonSchema(closeHeader),
    payload: jsonSchema(marker),
  },
  fact_rejected: { summary: 'The key is that of the refused message.', payload: jsonSchema(rejection) },
  ...Object.fromEntries(FACT_TYPES.map((type) => [type, { payload: jsonSchema(factSchema(type)) }])),
};

function messages(names: readonly string[]): object {
  return Object.fromEntries(names.map((name) => [name, { $ref: `#/components/messages/${name}` }]));
}

/** The source of docs/asyncapi.json. */
export const ASYNCAPI = {
  asyncapi: '3.0.0',
  info: {
    title: 'Ajuste',
    version: '1',
    description: 'Ledgers out and facts in, over Kafka. Delivery is at least once. Fields may be added.',
  },
  defaultContentType: 'application/json',
  channels: {
    ledger: {
      address: `${ledgerTopic(DEFAULT_PREFIX, '')}{member}`,
      description: "One member's entries, and a marker for each session. A repeated message is the same bytes.",
      parameters: {
        member: { description: 'The member, with each byte other than A-Z, a-z, 0-9 and - as _ and two hex digits.' },
      },
      messages: messages(['entry', 'session_closed']),
    },
    facts: {
      address: factsTopic(DEFAULT_PREFIX),
      description:
        `One fact in each message, of at most ${MAX_FACT_BYTES} bytes. ` +
        'A withdrawal ("status": "cancelled") needs only the fields of the key.',
      messages: messages(FACT_TYPES),
    },
    rejected: {
      address: rejectedTopic(DEFAULT_PREFIX),
      description: 'The messages of the facts topic that were refused, each with its cause.',
      messages: messages(['fact_rejected']),
    },
  },
  operations: {
    publishLedger: { action: 'send', channel: { $ref: '#/channels/ledger' } },
    recordFacts: { action: 'receive', channel: { $ref: '#/channels/facts' } },
    rejectFacts: { action: 'send', channel: { $ref: '#/channels/rejected' } },
  },
  components: { messages: MESSAGES },
};
