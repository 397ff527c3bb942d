import { isDay, type Day } from '@ajuste/calendar';

const PLAIN = /^[\w-]*$/;

/** Users' text as letters, digits, `_`, `-` and `~XX` for any other byte: safe in a URL, a shell and a line. */
export function escapeText(text: string): string {
  if (PLAIN.test(text)) return text;
  const hex = (mark: string): string => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`;
  return encodeURIComponent(text)
    .replace(/[.!~*'()]/g, hex)
    .replaceAll('%', '~');
}

export function unescapeText(text: string): string {
  return text.includes('~') ? decodeURIComponent(text.replaceAll('~', '%')) : text;
}

/** What an entry's id says. It is made of content alone, so it survives a rebuild and a change of store. */
export interface EntryAddress {
  readonly date: Day;
  readonly effective_date: Day;
  readonly reversal: boolean;
  readonly member: string;
  readonly account: string;
  readonly ticker: string;
  readonly slot: string;
}

const compact = (day: Day): string => day.slice(0, 4) + day.slice(5, 7) + day.slice(8);
const spaced = (digits: string): Day => `${digits.slice(0, 4)}-${digits.slice(4, 6)}-${digits.slice(6)}`;

/** `20210922`; for a correction, `20210924-undo20210922` and `20210924-for20210922`. */
export function entryIdPrefix(date: Day, effectiveDate: Day, reversal: boolean): string {
  return date === effectiveDate
    ? compact(date)
    : `${compact(date)}-${reversal ? 'undo' : 'for'}${compact(effectiveDate)}`;
}

/** `20210922.120.4711.DI1F23.carry` */
export function entryId({ date, effective_date, reversal, member, account, ticker, slot }: EntryAddress): string {
  return [entryIdPrefix(date, effective_date, reversal), escapeText(member), escapeText(account), ticker, slot].join(
    '.',
  );
}

const ENTRY_ID = /^(\d{8})(?:-(undo|for)(\d{8}))?\.([\w~-]+)\.([\w~-]+)\.(\w+)\.([\w~.-]+)$/;

export function parseEntryId(id: string): EntryAddress | undefined {
  const [, booked = '', mark, about = booked, member = '', account = '', ticker = '', slot = ''] =
    ENTRY_ID.exec(id) ?? [];
  const [date, effective_date] = [spaced(booked), spaced(about)];
  if (!isDay(date) || !isDay(effective_date)) return undefined;
  try {
    const holder = { member: unescapeText(member), account: unescapeText(account) };
    const storable = !(holder.member + holder.account).includes('\0');
    return storable ? { date, effective_date, reversal: mark === 'undo', ...holder, ticker, slot } : undefined;
  } catch {
    return undefined;
  }
}
