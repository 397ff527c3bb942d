import { createHash } from 'node:crypto';
import type { Day } from '@ajuste/calendar';
import { formatCents } from '@ajuste/contracts';
import { compareText, COUNTERPARTIES, counterpartyOf, escapeText } from '@ajuste/positions';
import { accountLine, entryLine, positionsLine, type Booking } from '../pages';
import type { AccountDay, Cash, EntryPage, MemberSummary, Page, ProjectionWriter } from '../ports';

export type PageSink = Pick<ProjectionWriter, 'addAccounts' | 'addEntries'>;

/** For a close that is only tried. */
export const NOWHERE: PageSink = { addAccounts: () => Promise.resolve(), addEntries: () => Promise.resolve() };

/** Small enough that one account's rows cost a seek, and large enough that a million entries cost few writes. */
const PAGE_CHARACTERS = 30_000;

interface MemberTotals {
  sequence: number;
  entries: number;
  readonly cash: Cash;
}

export function addCash(total: Cash, cash: Cash): Cash {
  for (const counterparty of COUNTERPARTIES) {
    const amount = cash[counterparty];
    if (amount !== undefined) total[counterparty] = (total[counterparty] ?? 0n) + amount;
  }
  return total;
}

type Open<Of> = { -readonly [Field in keyof Of]: Of[Field] } | undefined;

/** Numbers, digests and pages what one close books. Sessions come in order of date, and accounts in order in each. */
export class PageWriter {
  entryCount = 0;
  readonly #entriesDigest = createHash('sha256');
  readonly #positionsDigest = createHash('sha256');
  readonly #members: Map<string, MemberTotals>;
  #ready: { entries?: EntryPage; accounts?: Page }[] = [];
  #entries: Open<EntryPage>;
  #accounts: Open<Page>;
  #heading = '';
  #positions = '';

  constructor(
    private readonly sink: PageSink,
    private readonly date: Day,
    private readonly payDate: Day,
    before: readonly MemberSummary[],
  ) {
    this.#members = new Map(
      before.map(({ member, last_sequence }) => [member, { sequence: last_sequence, entries: 0, cash: {} }]),
    );
  }

  /** Gives the account's row, with the net of its bookings. */
  add(effective_date: Day, state: Omit<AccountDay, 'cash'>, bookings: readonly Booking[]): AccountDay {
    const { member, account, holdings, facts } = state;
    const accounts = this.#accounts;
    if (accounts && (accounts.member !== member || accounts.effective_date !== effective_date)) this.#turnPages();

    const row = {
      member,
      account,
      holdings,
      facts,
      cash: bookings.length > 0 ? this.#book(effective_date, state, bookings) : {},
    };
    if (this.#accounts && this.#accounts.text.length >= PAGE_CHARACTERS) this.#turnAccounts();
    (this.#accounts ??= { date: this.date, effective_date, member, account, text: '' }).text += accountLine(row);
    if (effective_date === this.date) this.#positions += positionsLine(row);
    return row;
  }

  /** Hands over the pages that are full. */
  async flush(): Promise<void> {
    const ready = this.#ready;
    this.#ready = [];
    this.#positionsDigest.update(this.#positions);
    this.#positions = '';
    for (const { entries, accounts } of ready) {
      if (entries) await this.sink.addEntries(entries);
      if (accounts) await this.sink.addAccounts(accounts);
    }
  }

  async finish(): Promise<{ entries_digest: string; positions_digest: string; members: MemberSummary[] }> {
    this.#turnPages();
    await this.flush();
    const members = [...this.#members]
      .sort(([a], [b]) => compareText(a, b))
      .map(([member, { sequence, entries, cash }]) => ({
        member,
        last_sequence: sequence,
        entry_count: entries,
        cash: Object.fromEntries(
          COUNTERPARTIES.flatMap((party) => (cash[party] === undefined ? [] : [[party, formatCents(cash[party])]])),
        ),
      }));
    return {
      entries_digest: this.#entriesDigest.digest('hex'),
      positions_digest: this.#positionsDigest.digest('hex'),
      members,
    };
  }

  #book(effective_date: Day, { member, account }: Omit<AccountDay, 'cash'>, bookings: readonly Booking[]): Cash {
    let totals = this.#members.get(member);
    if (!totals) this.#members.set(member, (totals = { sequence: 0, entries: 0, cash: {} }));
    const escaped = escapeText(account);
    const cash: Cash = {};
    for (const booking of bookings) {
      if (this.#entries && this.#entries.text.length >= PAGE_CHARACTERS) this.#turnEntries();
      const sequence = ++totals.sequence;
      this.#entries ??= {
        date: this.date,
        effective_date,
        pay_date: this.payDate,
        member,
        account,
        sequence,
        text: '',
      };
      this.#entries.text += entryLine(escaped, booking);
      const counterparty = counterpartyOf(booking.fee);
      cash[counterparty] = (cash[counterparty] ?? 0n) + booking.amount;
    }
    totals.entries += bookings.length;
    this.entryCount += bookings.length;
    addCash(totals.cash, cash);
    return cash;
  }

  #turnEntries(): void {
    const entries = this.#entries;
    if (!entries) return;
    // The digest must not depend on where pages end, so a heading comes once for each session and member.
    const heading = `${entries.effective_date}\t${escapeText(entries.member)}`;
    if (heading !== this.#heading) this.#entriesDigest.update(`${heading}\t${entries.sequence}\n`);
    this.#heading = heading;
    this.#entriesDigest.update(entries.text, 'latin1');
    this.#ready.push({ entries });
    this.#entries = undefined;
  }

  #turnAccounts(): void {
    if (this.#accounts) this.#ready.push({ accounts: this.#accounts });
    this.#accounts = undefined;
  }

  #turnPages(): void {
    this.#turnEntries();
    this.#turnAccounts();
  }
}
