import { Calendar, FIRST_DAY, isDay, LAST_DAY, type Day } from '@ajuste/calendar';
import { decimal, NOMINAL_RATE, puOfRate, seriesOf, wrongUnit } from '@ajuste/contracts';
import type { Context, Format, Reading } from '../format';
import { checkHeld, isKeptFuture, type Values } from '../harvest';
import { findHeader, type Columns, type Header } from '../tables/header';
import { records } from '../tables/records';
import { Unreadable } from '../unreadable';

const COLUMNS: Columns = {
  ticker: { kind: 'ticker', headers: ['Instrumento financeiro'] },
  price: { kind: 'figure', headers: ['Ajuste'] },
  rate: { kind: 'rate', headers: ['Ajuste de referência'] },
  previous_price: { kind: 'figure', headers: ['Ajuste do dia anterior'] },
  variation: { kind: 'figure', headers: ['Variação'] },
  adjustment_per_contract: { kind: 'figure', headers: ['Valor do ajuste por contrato (R$)'] },
};

const DATES_IN_NAME = [
  /(?<!\d)(?<year>20\d\d)[-_.]?(?<month>\d\d)[-_.]?(?<day>\d\d)(?!\d)/g,
  /(?<!\d)(?<day>\d\d)[-_.]?(?<month>\d\d)[-_.]?(?<year>20\d\d)(?!\d)/g,
];
/** The nearest DI1 expires within a month or so, and a cut bulletin's within years. */
const MAX_SESSIONS_TO_EXPIRY = 4000;

function datesInName(file: string): Day[] {
  const name = file.split(/[\\/]/).at(-1) ?? '';
  const found = DATES_IN_NAME.flatMap((pattern) => [...name.matchAll(pattern)]);
  return found.map(({ groups }) => `${groups?.year}-${groups?.month}-${groups?.day}`).filter(isDay);
}

/** The session on which the nearest DI1's rate gives its price. No two sessions have the same days to expiry. */
function impliedSession(rows: readonly Values[]): Day | undefined {
  const calendar = new Calendar();
  const [nearest] = rows
    .flatMap(({ ticker = '', price, rate }) => {
      const series = ticker.startsWith('DI1') ? seriesOf(ticker) : undefined;
      if (series?.kind !== 'future' || !price || !rate || wrongUnit(rate, NOMINAL_RATE)) return [];
      return decimal(price).lt(100_000) ? [{ series, price, rate }] : [];
    })
    .sort((a, b) => (a.series.month < b.series.month ? -1 : 1));
  if (!nearest) return undefined;
  const { series, price, rate } = nearest;
  let date = series.contract.expiry(series.month, calendar);
  for (
    let step = 0;
    step < MAX_SESSIONS_TO_EXPIRY && date > calendar.nextSession(FIRST_DAY) && date <= LAST_DAY;
    step++
  ) {
    date = calendar.previousSession(date);
    const pu = puOfRate(series, date, calendar, rate);
    if (!pu || pu.lte(price)) return pu?.eq(price) ? date : undefined;
  }
  return undefined;
}

/** The bulletin has no date inside, and a name may hold the day of the download. */
function dateOf(rows: readonly Values[], { harvest, options }: Context): Day {
  const stated = [...datesInName(harvest.file), ...(options.date === undefined ? [] : [options.date])];
  const implied = impliedSession(rows);
  if (implied !== undefined && stated.includes(implied)) return implied;
  const [first] = stated;
  if (first !== undefined && implied === undefined) return first;
  if (implied === undefined) throw new Unreadable('the bulletin has no date inside or in its name: give --date');
  const fault = first === undefined ? 'has no date inside or in its name' : `is not of ${stated.join(' or ')}`;
  throw new Unreadable(`the bulletin ${fault}. Its rates and prices fit ${implied}: give --date ${implied}`);
}

async function* read(header: Header, context: Context): Reading {
  const rows: Values[] = [];
  const lines: number[] = [];
  yield* records(header, context, { publishedWith: 'comma', keep: isKeptFuture }, (values, { line }) => {
    checkHeld(rows.push(values));
    lines.push(line);
  });
  if (rows.length === 0) return;
  const date = dateOf(rows, context);
  rows.forEach((values, index) => context.harvest.officialPrice({ ...values, date }, lines[index] ?? 0));
}

export const b3Bulletin: Format = {
  name: "B3's daily bulletin of derivatives",
  publishes: 'prices',
  open({ tables }, context) {
    const header = findHeader(tables, COLUMNS);
    return header && read(header, context);
  },
};
