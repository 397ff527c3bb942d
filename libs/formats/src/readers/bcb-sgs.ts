import { FIRST_DAY } from '@ajuste/calendar';
import { decimal, NOMINAL_RATE, ONE, power, round } from '@ajuste/contracts';
import { eachOf, type Context, type Format, type Reading } from '../format';
import type { Harvest } from '../harvest';
import type { Document } from '../input/documents';
import { ARRAY, jsonObjects, textFields } from '../input/json';
import { textOf, type Row, type Table } from '../input/table';
import { dateReadingsOf } from '../tables/dates';
import { foldedCells, type ColumnSpec, type Header } from '../tables/header';
import { records } from '../tables/records';
import { Unreadable } from '../unreadable';

/** 12 is in % a day and 4389 in % a year. */
const INDEX_OF_SERIES = new Map([
  ['1', 'PTAX'],
  ['12', 'DI'],
  ['4389', 'DI'],
]);
const KEPT = 'series 12 or 4389 (DI) and 1 (PTAX)';
const WEBSITE_HEADER = /^(\d+) - /;
/** The name that the API gives a download. */
const API_NAME = /bcdata\.sgs\.(\d+)[^\\/]*$/i;
const DECIMAL = /^\d{1,15}(\.\d{1,15})?$/;

/** A daily DI is the yearly one, of two decimals, as a rate for 1/252 of a year. */
const yearly = (daily: string): string =>
  round(power(decimal(daily).div(100).plus(ONE), 252, 1).minus(ONE).times(100), 'r2').toFixed(2);

function take(harvest: Harvest, index: string, date: string, value: string, line: number): void {
  if (value === '') return harvest.skip();
  if (index !== 'DI' || date < FIRST_DAY || !DECIMAL.test(value)) return harvest.rate({ date, index, value }, line);
  const figure = decimal(value);
  if (figure.lt(NOMINAL_RATE.min)) return harvest.rate({ date, index, value: yearly(value) }, line);
  if (figure.decimalPlaces() <= 2) return harvest.rate({ date, index, value }, line);
  const cause = `${value} is neither a daily DI nor a yearly one, which has two decimals: is this series PTAX?`;
  harvest.problem(line, { field: 'value', cause });
}

function unnamedIndex({ harvest, options }: Context): string {
  const index = INDEX_OF_SERIES.get(API_NAME.exec(harvest.file)?.[1] ?? '') ?? options.index?.toUpperCase();
  if (index !== undefined) return index;
  throw new Unreadable(
    "is a series of the central bank's SGS that does not name itself: give --index DI or --index PTAX, " +
      'or name it bcdata.sgs.12 (DI) or bcdata.sgs.1 (PTAX)',
  );
}

function readJson(document: Document, context: Context): Reading {
  const index = unnamedIndex(context);
  return eachOf(jsonObjects(document.text(), ARRAY), (object) => {
    const fields = textFields(object);
    const [date = '', value] = [fields.get('data'), fields.get('valor')];
    if (value === undefined) return context.harvest.problem(object.line, { field: 'valor', cause: 'is missing' });
    take(context.harvest, index, dateReadingsOf(date).dmy ?? date, value, object.line);
  });
}

/** `indexes` has the index in each column of the header, where there is one that we keep. */
function readTable(table: Table, row: Row, indexes: readonly (string | undefined)[], context: Context): Reading {
  const dates = foldedCells(row).indexOf('data');
  const series = indexes.flatMap((index, at) => (index ? [{ index, at, name: `${index} in column ${at + 1}` }] : []));
  if (series.length === 0)
    throw new Unreadable(`is from the central bank's SGS, of which Ajuste takes ${KEPT}`, row.line);
  const kindOf = (index: string): ColumnSpec => ({ kind: index === 'IPCA' || index === 'PRT' ? 'figure' : 'rate' });
  const header: Header = {
    table,
    row,
    columns: { date: { kind: 'date' }, ...Object.fromEntries(series.map(({ name, index }) => [name, kindOf(index)])) },
    places: new Map([['date', [dates]], ...series.map(({ name, at }): [string, number[]] => [name, [at]])]),
    missing: [],
    portuguese: true,
  };
  return records(header, context, { publishedWith: 'comma' }, (values, { line }) => {
    for (const { name, index } of series) take(context.harvest, index, values.date ?? '', values[name] ?? '', line);
  });
}

/** The API's JSON and CSV, and the website's CSV, which names its series. */
export const bcbSgs: Format = {
  name: "a series of the central bank's SGS",
  open(document, context) {
    if (/^\[\s*\{\s*"(data|valor)"\s*:/.test(document.head)) return readJson(document, context);
    for (const table of document.tables) {
      for (const row of table.top) {
        const names = foldedCells(row);
        if (names.find(Boolean) !== 'data') continue;
        const numbers = row.cells.map((cell) => WEBSITE_HEADER.exec(textOf(cell))?.[1] ?? '');
        const fromApi = names.filter(Boolean).join() === 'data,valor';
        if (!fromApi && !numbers.some(Boolean)) continue;
        const indexOf = (name: string, at: number): string | undefined =>
          fromApi && name === 'valor' ? unnamedIndex(context) : INDEX_OF_SERIES.get(numbers[at] ?? '');
        return readTable(table, row, names.map(indexOf), context);
      }
    }
    return undefined;
  },
};
