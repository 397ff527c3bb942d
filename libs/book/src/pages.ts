import type { Day } from '@ajuste/calendar';
import { formatCents, parseCents } from '@ajuste/contracts';
import {
  counterpartyOf,
  entryIdPrefix,
  escapeText,
  unescapeText,
  type Entry,
  type EntryKind,
  type Fee,
  type Holding,
  type Posting,
} from '@ajuste/positions';
import type { AccountDay, Cash, EntryPage, Page } from './ports';

// The canonical text of entries and accounts: what a close's digests cover and what the embedded store keeps.
// It is ASCII, a line for each, with tabs between fields. docs/auditing.md describes it for auditors.

/** A posting, or the reversal of the one that the close of `undoes` booked. */
export type Booking = Posting & { readonly undoes?: Day };

/** `account` comes escaped, as a run of lines shares it. */
export function entryLine(account: string, booking: Booking): string {
  const { ticker, slot, kind, quantity, price, reference_price, trade_id, day_trade_quantity, fee, undoes } = booking;
  const [amount, trade] = [formatCents(booking.amount), trade_id && escapeText(trade_id)];
  const end = booking.note === undefined ? '\n' : `${booking.note}\n`;
  // Joining gives flat text and writes an absent value as nothing. A template would build a tree of 25 pieces.
  return [
    account,
    ticker,
    slot,
    kind,
    quantity,
    price,
    reference_price,
    amount,
    trade,
    day_trade_quantity,
    fee,
    undoes,
    end,
  ].join('\t');
}

function* linesOf(
  text: string,
  account: string | undefined,
  ticker?: string,
): Generator<[index: number, fields: string[]]> {
  const start = account === undefined ? '' : `${escapeText(account)}\t`;
  const lines = text.split('\n');
  for (let index = 0; index < lines.length - 1; index++) {
    const line = lines[index] ?? '';
    if (!line.startsWith(start)) continue;
    if (ticker === undefined || line.startsWith(`${ticker}\t`, line.indexOf('\t') + 1)) yield [index, line.split('\t')];
  }
}

/** A page's entries, or those of one account or ticker. */
export function entriesOf(page: EntryPage, only?: string, onlyTicker?: string): Entry[] {
  const { date, effective_date, pay_date, member } = page;
  const holder = `.${escapeText(member)}.`;
  const [booked, reversal] = [false, true].map((undo) => entryIdPrefix(date, effective_date, undo));
  const entries: Entry[] = [];
  for (const [index, fields] of linesOf(page.text, only, onlyTicker)) {
    const [account = '', ticker = '', slot, kind, quantity, price, reference, amount = '', trade, dayTrade] = fields;
    const [fee, undoes, note] = [(fields[10] || null) as Fee | null, fields[11], fields[12]];
    const address = `${holder}${account}.${ticker}.${slot}`;
    entries.push({
      entry_id: `${undoes ? reversal : booked}${address}`,
      date,
      effective_date,
      pay_date,
      member,
      account: unescapeText(account),
      ticker,
      kind: kind as EntryKind,
      quantity: Number(quantity),
      price: price || null,
      reference_price: reference || null,
      amount,
      counterparty: counterpartyOf(fee),
      trade_id: trade ? unescapeText(trade) : null,
      day_trade_quantity: dayTrade ? Number(dayTrade) : null,
      fee,
      reverses: undoes ? entryIdPrefix(undoes, effective_date, false) + address : null,
      sequence: page.sequence + index,
      note: note || null,
    });
  }
  return entries;
}

/** The open positions alone, which is what a close's digest of positions covers. */
export function positionsLine({ member, account, holdings }: AccountDay): string {
  let open = '';
  for (const { ticker, quantity } of holdings) if (quantity !== 0) open += `\t${ticker}=${quantity}`;
  return open && `${escapeText(member)}\t${escapeText(account)}${open}\n`;
}

export function accountLine({ account, holdings, facts, cash }: AccountDay): string {
  const held = holdings.map(({ ticker, quantity }) => `${ticker}=${quantity}`).join(' ');
  const net = [cash.clearing_house, cash.broker].map((cents) => (cents === undefined ? '' : formatCents(cents)));
  return `${escapeText(account)}\t${held}\t${net.join('\t')}\t${facts.join(' ')}\n`;
}

function holdingOf(text: string): Holding {
  const mark = text.indexOf('=');
  return { ticker: text.slice(0, mark), quantity: Number(text.slice(mark + 1)) };
}

/** A page's accounts, or just one of them. */
export function accountsOf({ member, text }: Pick<Page, 'member' | 'text'>, only?: string): AccountDay[] {
  const accounts: AccountDay[] = [];
  for (const [, [account = '', held, clearing, broker, facts]] of linesOf(text, only)) {
    const cash: Cash = {};
    if (clearing) cash.clearing_house = parseCents(clearing);
    if (broker) cash.broker = parseCents(broker);
    accounts.push({
      member,
      account: unescapeText(account),
      holdings: held ? held.split(' ').map(holdingOf) : [],
      facts: facts ? facts.split(' ').map(Number) : [],
      cash,
    });
  }
  return accounts;
}
