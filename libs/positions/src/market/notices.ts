import { addMonths, Calendar, type CalendarNotice, type Day } from '@ajuste/calendar';
import { futureOf, listingOn, seriesOf, type Future, type Option, type Series } from '@ajuste/contracts';
import type { Rebasing, TermsChange } from '@ajuste/contracts';
import type { Logged } from '../facts';
import { compareText, HolderMap, type Holder } from '../holder';

/** The types of fact that `Notices` is made of. */
export const NOTICE_TYPES = [
  'ExtraordinaryHoliday',
  'HolidayDeclared',
  'SettlementPostponed',
  'ContractClosedOut',
  'TermsChanged',
  'IndexRebased',
  'OptionSeriesListed',
  'OptionPolicySet',
  'FeeScheduleSet',
  'AccountClassified',
] as const;
type NoticeType = (typeof NOTICE_TYPES)[number];

/** When and how a series ends, special conditions included. */
export interface Life {
  readonly expiry: Day;
  readonly lastTradingDay: Day;
  /** The session on which its positions end. */
  readonly endsOn: Day;
  readonly postponement?: Logged<'SettlementPostponed'>;
  readonly closeOut?: Logged<'ContractClosedOut'>;
}

const earlier = (a: Day, b: Day): Day => (a < b ? a : b);

function inOrderOf<Item>(items: readonly Item[], day: (item: Item) => Day): Item[] {
  return items.toSorted((a, b) => compareText(day(a), day(b)));
}

/** The exchange's notices and the house's settings that are in force. */
export class Notices {
  readonly calendar: Calendar;
  readonly rebasings: readonly Rebasing[];
  readonly #byType = new Map<NoticeType, Logged<NoticeType>[]>();
  readonly #classes = new HolderMap<Logged<'AccountClassified'>[]>();

  constructor(facts: readonly Logged<NoticeType>[] = []) {
    const startOf = (fact: Logged<NoticeType>): Day => ('from' in fact ? fact.from : 'until' in fact ? fact.until : '');
    for (const type of NOTICE_TYPES) this.#byType.set(type, []);
    for (const fact of inOrderOf(facts, startOf)) this.#byType.get(fact.type)?.push(fact);

    for (const fact of this.all('AccountClassified')) {
      (this.#classes.get(fact.member, fact.account) ?? this.#classes.set(fact.member, fact.account, [])).push(fact);
    }
    this.rebasings = this.all('IndexRebased').map((fact) => ({ ...fact, ref: fact.fact_id }));
    this.calendar = new Calendar([
      ...this.all('ExtraordinaryHoliday').map(({ date }): CalendarNotice => ({ kind: 'extraordinary', date })),
      ...this.all('HolidayDeclared').map(({ date, calendar, known_from }) => ({
        kind: calendar,
        date,
        knownFrom: known_from,
      })),
    ]);
  }

  /** Those that hold from or until a date come in order of it. */
  all<Type extends NoticeType>(type: Type): readonly Logged<Type>[] {
    return (this.#byType.get(type) ?? []) as unknown as Logged<Type>[];
  }

  termsChanges(code: string): TermsChange[] {
    return this.all('TermsChanged')
      .filter(({ contract }) => contract === code)
      .map((fact) => ({ ...fact, ref: fact.fact_id }));
  }

  feeSchedule(code: string, day: Day): Logged<'FeeScheduleSet'> | undefined {
    return this.all('FeeScheduleSet').findLast(({ contract, from }) => contract === code && from <= day);
  }

  optionPolicy(day: Day): Logged<'OptionPolicySet'> | undefined {
    return this.all('OptionPolicySet').findLast(({ from }) => from <= day);
  }

  classification({ member, account }: Holder, day: Day): Logged<'AccountClassified'> | undefined {
    return this.#classes.get(member, account)?.findLast(({ from }) => from <= day);
  }

  /** The future that an option becomes, and the notice that named it if its type does not. */
  underlying({ ticker, contract, month }: Option): { series: Future; ref?: number } | undefined {
    const { on, monthsToUnderlying } = contract;
    if (monthsToUnderlying !== undefined) return { series: futureOf(on, addMonths(month, monthsToUnderlying)) };
    const listings = this.all('OptionSeriesListed');
    const listed =
      listings.find((fact) => fact.ticker === ticker) ?? listings.find((fact) => ticker.startsWith(fact.ticker));
    return listed && { series: futureOf(on, seriesOf(listed.underlying).month), ref: listed.fact_id };
  }

  /** By the terms in force on `day`. */
  life(series: Series, day: Day): Life {
    const { calendar } = this;
    const { lastTradingDay } = listingOn(series, day, calendar, this.termsChanges(series.contract.code));
    const expiry = series.contract.expiry(series.month, calendar);
    const postponement = this.all('SettlementPostponed').findLast(
      ({ ticker, until }) => ticker === series.ticker && until > expiry,
    );
    const settlesOn = calendar.sessionOnOrAfter(postponement?.until ?? expiry);
    const closeOut = this.all('ContractClosedOut').find(
      ({ ticker, date }) => ticker === series.ticker && date <= settlesOn,
    );
    if (!closeOut) return { expiry, lastTradingDay, endsOn: settlesOn, postponement };
    const endsOn = calendar.sessionOnOrAfter(closeOut.date);
    return { expiry, lastTradingDay: earlier(lastTradingDay, endsOn), endsOn, postponement, closeOut };
  }
}
