import { LAST_DAY, Refusal } from '@ajuste/calendar';
import type { Contract, Future, Series, Unit } from './contract';
import { decimal } from './decimal';
import { dap } from './definitions/dap';
import { ddi } from './definitions/ddi';
import { diLongo } from './definitions/di-longo';
import { di1 } from './definitions/di1';
import { di1Options } from './definitions/di1-options';
import { iap } from './definitions/iap';
import { MONTH_LETTERS, monthOfCode } from './months';

/** Every contract that a book keeps. A new one is a file in definitions/ and a name here. */
export const CONTRACTS: readonly Contract[] = [di1, ddi, dap, iap, diLongo, ...di1Options];

export function findContract(code: string): Contract | undefined {
  return CONTRACTS.find((contract) => contract.code === code);
}

const TICKER = new RegExp(`^(.{3})([${MONTH_LETTERS}]\\d\\d)(?:([CP])(\\d{6}))?$`);
const MAX_CACHED_SERIES = 100_000;
const known = new Map<string, Series>();

function parseTicker(ticker: string): Series | undefined {
  const [, code = '', monthCode = '', right, strike] = TICKER.exec(ticker) ?? [];
  const contract = findContract(code);
  if (!contract) return undefined;
  const month = monthOfCode(monthCode);
  if (contract.kind === 'future') {
    const future: Future = { kind: 'future', ticker, contract, month };
    // One that delivers beyond the calendar could be recorded, but never priced.
    return right || (contract.deliversInto?.(future).month ?? month) > LAST_DAY ? undefined : future;
  }
  if (strike === undefined) return undefined;
  const rate = decimal(strike).div(100).toFixed(2);
  return { kind: 'option', ticker, contract, month, right: right === 'C' ? 'call' : 'put', strike: rate };
}

/** The series that a ticker names, if it is of a contract that we keep. */
export function findSeries(ticker: string): Series | undefined {
  let series = known.get(ticker);
  if (!series && (series = parseTicker(ticker)) && known.size < MAX_CACHED_SERIES) known.set(ticker, series);
  return series;
}

export function unknownTicker(ticker: string): string {
  const futures = CONTRACTS.filter(({ kind }) => kind === 'future').map(({ code }) => code);
  return (
    `${JSON.stringify(ticker)} is not a ticker of a contract that Ajuste keeps: ` +
    `${futures.join(', ')} (as in DI1F27) or an option on DI1 (as in D12F27C001400)`
  );
}

export function seriesOf(ticker: string): Series {
  const series = findSeries(ticker);
  if (!series) throw new Refusal(unknownTicker(ticker));
  return series;
}

/** Why a figure cannot be in the unit, if it cannot. */
export function wrongUnit(value: string, unit: Unit): string | undefined {
  const figure = decimal(value);
  if (figure.gte(unit.min) && figure.lte(unit.max)) return undefined;
  return `${value} cannot be ${unit.name}, which lies between ${unit.min} and ${unit.max}: check the unit`;
}
