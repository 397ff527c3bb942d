import type { Day } from '@ajuste/calendar';

/** What a file may leave unsaid. Each applies only to the files that need it, so one set serves a whole import. */
export interface ReadOptions {
  /** The date of a file that has none inside; for ANBIMA's sheet, the day from which its new holidays are known. */
  readonly date?: Day;
  /** The index of a series that does not name itself. */
  readonly index?: string;
  /** For a file that names no member. */
  readonly member?: string;
  /** For a file that names no account. */
  readonly account?: string;
  /** Keeps one member's side of the trades in B3's files. */
  readonly onlyMember?: string;
  /** Takes a provisional file as final. */
  readonly provisional?: boolean;
  readonly decimal?: 'comma' | 'point';
  readonly dateOrder?: 'dmy' | 'mdy';
  /** The header that the file has for each of our columns. An empty one says that it has no such column. */
  readonly columns?: Readonly<Record<string, string>>;
  readonly encoding?: string;
  /** Records the new dates of ANBIMA's sheet. */
  readonly acceptHolidays?: boolean;
  /** Shown in place of the path. */
  readonly name?: string;
}
