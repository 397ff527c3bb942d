import { FIRST_DAY, type Day } from '@ajuste/calendar';
import { findContract, findSeries, MONTH_LETTERS, seriesOf, wrongUnit, NOMINAL_RATE } from '@ajuste/contracts';
import type { Option } from '@ajuste/contracts';
import { define, itsDate, itsStart, problemIn } from './definition';
import * as field from './fields';
import { wrongSettlementPrice } from './market-facts';

const startOfExpiryMonth = (ticker: string): Day => `${seriesOf(ticker).month}-01`;

export const ExtraordinaryHoliday = define({
  summary: 'A scheduled session that was not held.',
  fields: { date: field.day, di_published: field.flag },
  key: ['date'],
  countsFrom: itsDate,
});

export const HolidayDeclared = define({
  summary: 'A new holiday. Trades from known_from on count their days without it.',
  fields: { date: field.day, calendar: field.oneOf(['national', 'b3']), known_from: field.day },
  key: ['date', 'calendar'],
  countsFrom: ({ known_from }) => known_from,
  check: ({ date, known_from }) => problemIn('known_from', known_from > date && 'must not be after the holiday'),
});

export const SettlementPostponed = define({
  summary: 'An expiry that settles later. opportunity_rate, in % a year, adds interest on the last adjustment.',
  fields: { ticker: field.futureTicker, until: field.day, opportunity_rate: field.figure.optional() },
  key: ['ticker', 'until'],
  countsFrom: ({ ticker }) => startOfExpiryMonth(ticker),
  check({ ticker, opportunity_rate: rate }) {
    if (rate === undefined) return undefined;
    const { contract } = seriesOf(ticker);
    const allowed = contract.kind === 'future' && contract.allowsOpportunityCost;
    const cause = allowed ? wrongUnit(rate, NOMINAL_RATE) : `${contract.code}'s specification has no opportunity cost`;
    return problemIn('opportunity_rate', cause);
  },
});

export const ContractClosedOut = define({
  summary: 'A future ended early: at the price given, or else at its last settlement price.',
  fields: { ticker: field.futureTicker, date: field.day, price: field.figure.optional() },
  key: ['ticker'],
  countsFrom: ({ ticker, date }) => (date < startOfExpiryMonth(ticker) ? date : startOfExpiryMonth(ticker)),
  check: ({ ticker, price }) => problemIn('price', price !== undefined && wrongSettlementPrice(ticker, price)),
});

export const TermsChanged = define({
  summary: 'New terms for a contract from a date on. `edition` moves the start of a built-in edition of the terms.',
  fields: {
    contract: field.contractCode,
    from: field.day,
    point_value: field.positiveFigure.optional(),
    tick: field.positiveFigure.optional(),
    months: field.upperCased
      .regex(new RegExp(`^[${MONTH_LETTERS}]+$`), 'must be month letters, such as FJNV')
      .optional(),
    edition: field.name.optional(),
  },
  key: ['contract', 'from'],
  countsFrom: ({ from, edition }) => (edition === undefined ? from : FIRST_DAY),
  check({ contract, point_value, tick, months, edition }) {
    if ([point_value, tick, months, edition].every((term) => term === undefined)) {
      return { cause: 'changes nothing: give point_value, tick, months or edition' };
    }
    const later = findContract(contract)?.editions.slice(1) ?? [];
    const choices =
      later.length > 0 ? `must be ${later.map((terms) => terms.edition).join(' or ')}` : 'has no use here';
    return problemIn('edition', edition !== undefined && !later.some((terms) => terms.edition === edition) && choices);
  },
});

export const IndexRebased = define({
  summary: 'A new base for the IPCA, in which old_value reads as new_value: prices from date, IPCA from first_month.',
  fields: {
    date: field.day,
    first_month: field.month,
    old_value: field.positiveFigure,
    new_value: field.positiveFigure,
  },
  key: ['date'],
  countsFrom: ({ date, first_month }) => (date < first_month ? date : `${first_month}-01`),
});

/** An option of the series, whether `ticker` is one option or the first six characters of many. */
function sampleOption(ticker: string): Option | undefined {
  const series = findSeries(ticker) ?? findSeries(`${ticker}C000100`);
  return series?.kind === 'option' ? series : undefined;
}

export const OptionSeriesListed = define({
  summary: 'The future of an option whose type does not fix it. `D14F27` stands for every strike of that expiry.',
  fields: {
    ticker: field.upperCased.refine((ticker) => sampleOption(ticker), 'must be an option, or its first six characters'),
    underlying: field.futureTicker,
  },
  key: ['ticker'],
  countsFrom: ({ ticker }) => `${sampleOption(ticker)?.month}-01`,
  check({ ticker, underlying }) {
    const [option, future] = [sampleOption(ticker), seriesOf(underlying)];
    if (!option) return undefined;
    const { code, on, monthsToUnderlying } = option.contract;
    return (
      problemIn('ticker', monthsToUnderlying !== undefined && `the future of a ${code} option is fixed by its type`) ??
      problemIn(
        'underlying',
        (future.contract !== on || future.month <= option.month) &&
          `must be a ${on.code} that expires after the option`,
      )
    );
  },
});

export const OptionPolicySet = define({
  summary: 'Whether options in the money are exercised without a notice, and writers assigned pro rata.',
  fields: { from: field.day, automatic_exercise: field.flag, pro_rata_assignment: field.flag },
  key: ['from'],
  countsFrom: itsStart,
});
