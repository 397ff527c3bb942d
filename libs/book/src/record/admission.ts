import { Calendar, type Day } from '@ajuste/calendar';
import { puOfRate, seriesOf } from '@ajuste/contracts';
import { describeFact, type FactOf, type FieldProblem, type Notices } from '@ajuste/positions';
import { anyAccountFactOn } from '../log/account-facts';
import type { Journal } from '../log/journal';

// What is impossible whatever else the book holds is refused as a fact is parsed. This is what takes the calendar
// and the notices to tell. What takes positions to tell, the close objects to.

/** A notice may call off a day whose rates and prices were published all the same, so those go by the rules alone. */
const BY_RULE = new Calendar();

function noSession(calendar: Calendar, date: Day): FieldProblem | undefined {
  return calendar.isSession(date) ? undefined : { field: 'date', cause: `B3 has no session on ${date}` };
}

function noPu(
  { ticker, date }: { ticker: string; date: Day },
  rate: string,
  field: string,
  { calendar }: Notices,
): FieldProblem | undefined {
  const series = seriesOf(ticker);
  const hasPu = series.kind !== 'future' || !rate.startsWith('-') || puOfRate(series, date, calendar, rate);
  return hasPu ? undefined : { field, cause: `a rate of ${rate} gives ${ticker} no positive PU on ${date}` };
}

function untimely(fact: FactOf & { ticker: string; date: Day }, notices: Notices): FieldProblem | undefined {
  const { ticker, date } = fact;
  const { lastTradingDay, endsOn } = notices.life(seriesOf(ticker), date);
  const cause = ((): string | false => {
    switch (fact.type) {
      case 'TradeExecuted':
      case 'TradeAllocated':
        return date > lastTradingDay && `${date} is after ${lastTradingDay}, the last trading day of ${ticker}`;
      case 'OptionExercised':
      case 'OptionAssigned':
        return date !== endsOn && `${ticker} can be exercised only on its expiry, ${endsOn}`;
      case 'PositionOpened':
        return date >= endsOn && `${ticker} ends on ${endsOn}, so no position stands at the close of ${date}`;
      default:
        return date > endsOn && `${ticker} ends on ${endsOn}, before ${date}`;
    }
  })();
  return cause ? { field: 'date', cause } : undefined;
}

async function inUse(journal: () => Journal, date: Day): Promise<FieldProblem | undefined> {
  const fact = await anyAccountFactOn(journal(), date);
  return fact && { field: 'date', cause: `${date} cannot be a holiday while the book has ${describeFact(fact)}` };
}

/** Why the book cannot take a fact, if it cannot. `journal` includes the facts that come with it. */
export async function inadmissible(
  fact: FactOf,
  notices: Notices,
  journal: () => Journal,
): Promise<FieldProblem | undefined> {
  const { calendar } = notices;
  switch (fact.type) {
    case 'TradeExecuted':
      return noSession(calendar, fact.date) ?? untimely(fact, notices) ?? noPu(fact, fact.price, 'price', notices);
    case 'TradeAllocated':
    case 'PositionOpened':
    case 'PositionTransferred':
    case 'OptionExercised':
    case 'OptionAssigned':
    case 'ContractClosedOut':
      return noSession(calendar, fact.date) ?? untimely(fact, notices);
    case 'PriceSettled': {
      const rate = fact.price === undefined ? fact.rate : undefined;
      return noSession(BY_RULE, fact.date) ?? (rate === undefined ? undefined : noPu(fact, rate, 'rate', notices));
    }
    case 'RatePublished': {
      const offDay = (fact.index === 'DI' || fact.index === 'PTAX') && !BY_RULE.isBusinessDay(fact.date);
      return offDay
        ? { field: 'date', cause: `${fact.date} is not a business day, so it has no ${fact.index}` }
        : undefined;
    }
    case 'ExtraordinaryHoliday':
      return noSession(BY_RULE, fact.date) ?? inUse(journal, fact.date);
    case 'HolidayDeclared':
      return inUse(journal, fact.date);
    case 'SettlementPostponed': {
      const { expiry } = notices.life(seriesOf(fact.ticker), fact.until);
      return fact.until > expiry ? undefined : { field: 'until', cause: `must be after the expiry, ${expiry}` };
    }
    default:
      return undefined;
  }
}

/** Facts of one stream with the same key here are admitted or refused alike, so one of them stands for all. */
export function admissionKey(fact: FactOf): string | FactOf {
  switch (fact.type) {
    case 'TradeExecuted':
      return fact.price.startsWith('-') ? fact.ticker + fact.price : fact.ticker;
    case 'TradeAllocated':
    case 'PositionTransferred':
      return fact.ticker;
    case 'PositionOpened':
      return fact.ticker + fact.date;
    case 'AccountClassified':
    case 'CollateralPosted':
      return '';
    default:
      return fact;
  }
}
