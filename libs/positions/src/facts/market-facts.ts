import { addDays, addMonths, isMonth, monthOf } from '@ajuste/calendar';
import { decimal, INDEX_POINTS, NOMINAL_RATE, seriesOf, wrongUnit, type Unit } from '@ajuste/contracts';
import { define, itsDate, problemIn } from './definition';
import * as field from './fields';

export const INDEXES = ['DI', 'PTAX', 'IPCA', 'IPCA_PROJECTION', 'PRT'] as const;
export type Index = (typeof INDEXES)[number];

const UNITS: Record<Index, Unit> = {
  DI: { ...NOMINAL_RATE, name: 'DI in % a year (not % a day)' },
  PTAX: { name: 'PTAX in reais for one dollar', min: '0.5', max: '100' },
  IPCA: { ...INDEX_POINTS, name: "the IPCA's index number (not its change in %)" },
  IPCA_PROJECTION: { name: "the month's inflation in %", min: '-10', max: '20' },
  PRT: INDEX_POINTS,
};
/** Before its base month the IPCA was a tiny fraction of 100. */
const IPCA_BASE_MONTH = '1993-12';
/** The stream of the IPCA and its projections. Daily rates have one for each month. */
export const INFLATION_BUCKET = 'inflation';

export const RatePublished = define({
  summary: 'A published rate or index. For IPCA the date is the reference month.',
  fields: {
    date: field.dayOrMonth,
    index: field.oneOf(INDEXES),
    value: field.figure,
    published: field.day.optional(),
  },
  key: ['date', 'index'],
  descriptive: ['published'],
  tabular: true,
  bucket: ({ date, index }) => (index === 'IPCA' || index === 'IPCA_PROJECTION' ? INFLATION_BUCKET : monthOf(date)),
  countsFrom({ date, index }) {
    if (index === 'IPCA') return `${addMonths(date, 1)}-01`;
    return index === 'DI' || index === 'PTAX' ? addDays(date, 1) : date;
  },
  check({ date, index, value, published }) {
    if (isMonth(date) !== (index === 'IPCA')) {
      return problemIn('date', index === 'IPCA' ? 'must be the reference month, as in 2021-08' : 'must be a day');
    }
    if (index === 'IPCA' && published !== undefined && monthOf(published) <= date) {
      return problemIn('published', `the IPCA of ${date} cannot be out before that month ends`);
    }
    if (index === 'IPCA' && date < IPCA_BASE_MONTH)
      return problemIn('value', decimal(value).lte(0) && 'must be above zero');
    return problemIn('value', !(index === 'DI' && value === '0') && wrongUnit(value, UNITS[index]));
  },
});

/** Why a figure cannot be a settlement price of the future, if it cannot. */
export function wrongSettlementPrice(ticker: string, price: string): string | undefined {
  const series = seriesOf(ticker);
  if (series.kind !== 'future') return undefined;
  const { priced } = series.contract;
  const tooFine = decimal(price).decimalPlaces() > priced.places;
  return wrongUnit(price, priced) ?? (tooFine ? `${price} has more than ${priced.places} decimals` : undefined);
}

export const PriceSettled = define({
  summary: "A future's settlement price, in PU or index points. With only the rate, the PU is computed.",
  fields: {
    date: field.day,
    ticker: field.futureTicker,
    price: field.figure.optional(),
    rate: field.figure.optional(),
    open_interest: field.count.optional(),
  },
  key: ['date', 'ticker'],
  descriptive: ['price', 'rate', 'open_interest'],
  tabular: true,
  bucket: ({ date }) => monthOf(date),
  countsFrom: itsDate,
  check({ ticker, price, rate }) {
    if (price === undefined && rate === undefined) return problemIn('price', 'is missing, and so is the rate');
    const { contract } = seriesOf(ticker);
    const inRate = contract.kind === 'future' && contract.convention !== undefined;
    // On its expiry a future is printed with a rate of zero beside its price.
    const hasRate = rate !== undefined && !(rate === '0' && price !== undefined);
    return (
      problemIn('price', price !== undefined && wrongSettlementPrice(ticker, price)) ??
      problemIn(
        'rate',
        hasRate && (inRate ? wrongUnit(rate, contract.quoted) : `${ticker} has no rate: give its price`),
      )
    );
  },
});
