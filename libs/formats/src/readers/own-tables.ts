import { Refusal } from '@ajuste/calendar';
import { findSeries, wrongUnit } from '@ajuste/contracts';
import { parseFields, type FactType } from '@ajuste/positions';
import type { Context, Format, Reading } from '../format';
import { isKeptFuture, type Harvest, type Values } from '../harvest';
import type { Document } from '../input/documents';
import { textOf, type Row } from '../input/table';
import { MAX_TITLE_ROWS } from '../limits';
import type { ReadOptions } from '../options';
import { FamiliarTrades } from '../tables/familiar-trades';
import { foldedCells, headers, type Columns, type Header } from '../tables/header';
import { readingsOf } from '../tables/numbers';
import { records, type RecordOptions } from '../tables/records';
import { isQuotedInRate } from '../tables/vocabulary';
import { quoted, Unreadable } from '../unreadable';
import * as columns from './own-columns';

interface Taker extends RecordOptions {
  take(values: Values, row: Row): void;
}

interface OwnTable {
  readonly holds: string;
  readonly publishes?: Format['publishes'];
  readonly columns: Columns;
  /** A header with one of these is of this table or of one listed before it, whatever else it lacks. */
  readonly marks: readonly string[];
  taker(harvest: Harvest, header: Header, options: ReadOptions): Taker;
}

/** Whether a cell is a rate at which the contract could trade, and so no PU. */
function isRateOf(ticker: string, text: string): boolean {
  const { point, comma } = readingsOf(text, 'rate');
  const [rate, series] = [point ?? comma, findSeries(ticker)];
  return (
    rate !== undefined && series !== undefined && isQuotedInRate(ticker) && !wrongUnit(rate, series.contract.quoted)
  );
}

const SIDE_WORD = /^(buy|sell|long|short|compra|venda|comprad[oa]|vendid[oa])$/i;

/** Trades whose side is under an unknown header have every column of opening positions. */
function positionTaker(harvest: Harvest, { row: header, places }: Header, options: ReadOptions): Taker {
  if (options.columns?.side === '') return { take: (values, { line }) => harvest.position(values, line) };
  const read = [...places.values()].flat();
  const others = foldedCells(header).flatMap((name, index) => (read.includes(index) ? [] : [{ name, index }]));
  return {
    take(values, { cells, line }) {
      const sign = others.find(({ name, index }) => {
        const text = textOf(cells[index]);
        const isPrice = /^(price|preco)$/.test(name) && text !== '0';
        return isPrice ? isRateOf(values.ticker ?? '', text) : SIDE_WORD.test(text);
      });
      if (!sign) return harvest.position(values, line);
      const cause =
        `${quoted(textOf(cells[sign.index]))} suggests a trade, and an opening position has only a signed quantity. ` +
        'For trades give --column side=HEADER and --column trade_id=HEADER, and for positions --column side=';
      harvest.problem(line, { field: textOf(header.cells[sign.index]), cause });
    },
  };
}

function tradeTaker(harvest: Harvest, header: Header): Taker {
  const familiar = header.table.separator === undefined ? undefined : new FamiliarTrades(header);
  return {
    shortcut(row) {
      const trade = familiar?.recall(row);
      if (trade) harvest.valid(trade, row.line);
      return trade !== undefined;
    },
    take(values, row) {
      const parsed = parseFields('TradeExecuted', values);
      harvest.parsed(parsed, row.line);
      if (!parsed.problems && !parsed.fact.status && parsed.fact.type === 'TradeExecuted')
        familiar?.learn(row, parsed.fact);
    },
  };
}

const factTaker =
  (type: FactType) =>
  (harvest: Harvest): Taker => ({ take: (values, { line }) => harvest.fact(type, values, line) });

const TABLES: readonly OwnTable[] = [
  { holds: 'allocations', columns: columns.ALLOCATIONS, marks: ['allocation_id'], taker: factTaker('TradeAllocated') },
  {
    holds: 'transfers',
    columns: columns.TRANSFERS,
    marks: ['transfer_id', 'from_member', 'from_account'],
    taker: factTaker('PositionTransferred'),
  },
  { holds: 'trades', columns: columns.TRADES, marks: ['trade_id', 'side'], taker: tradeTaker },
  {
    holds: 'opening positions',
    publishes: 'positions',
    columns: columns.POSITIONS,
    marks: ['member', 'account', 'quantity'],
    taker: positionTaker,
  },
  {
    holds: 'prices',
    publishes: 'prices',
    columns: columns.PRICES,
    marks: ['ticker'],
    taker: (harvest) => ({ keep: isKeptFuture, take: (values, { line }) => harvest.price(values, line) }),
  },
  {
    holds: 'rates',
    columns: columns.RATES,
    marks: ['index', 'value'],
    taker: (harvest) => ({ take: (values, { line }) => harvest.rate(values, line) }),
  },
];

/** The columns for which a flag can stand in. */
const FLAGS = ['member', 'account', 'date', 'index'] as const;
const isFlag = (name: string): name is (typeof FLAGS)[number] => FLAGS.some((flag) => flag === name);

interface Candidate {
  readonly own: OwnTable;
  readonly header: Header;
  readonly lacks: readonly string[];
}

/** A stray mark does not hide a table that is whole. But what is nearly trades is never taken for positions. */
function givesWay(earlier: Candidate, whole: Candidate): boolean {
  const { places, row } = earlier.header;
  const pricesWithVolumes =
    earlier.own.publishes === 'positions' &&
    !places.has('member') &&
    !places.has('account') &&
    whole.header.places.has('price');
  if (!pricesWithVolumes) return earlier.lacks.length > 2;
  if (earlier.lacks.length > 0) return true;
  throw new Unreadable('may be prices or opening positions: give --column quantity= or --column price=', row.line);
}

function candidates(document: Document, { options, harvest }: Context): Candidate[] {
  const byRow = new Map<Row, Candidate>();
  for (const own of TABLES) {
    const wanted = own.columns === columns.PRICES && harvest.reconciling ? columns.PUBLISHED_PRICES : own.columns;
    for (const header of headers(document.tables, wanted, options.columns)) {
      const { places, missing, row } = header;
      if (places.size < 2 || !own.marks.some((name) => places.has(name))) continue;
      const lacks = missing.filter((name) => !isFlag(name) || options[name] === undefined);
      if (own.publishes === 'prices' && !places.has('price') && !places.has('rate')) lacks.push('price');
      const [earlier, candidate] = [byRow.get(row), { own, header, lacks }];
      if (!earlier || (lacks.length === 0 && givesWay(earlier, candidate))) byRow.set(row, candidate);
    }
  }
  // A title or a line of details above the header may hold a few of our words, but the header holds more.
  return [...byRow.values()].sort(
    (a, b) => b.header.places.size - a.header.places.size || a.lacks.length - b.lacks.length,
  );
}

const bestCandidates = new WeakMap<Document, Candidate | undefined>();

function bestCandidate(document: Document, context: Context): Candidate | undefined {
  if (!bestCandidates.has(document)) bestCandidates.set(document, candidates(document, context)[0]);
  return bestCandidates.get(document);
}

/** Of `Preço` and `Taxa` together, the first is the PU, if the rows show it so. */
function withRateAsPrice(header: Header): Header {
  const [first, second, ...rest] = header.places.get('price') ?? [];
  const [ticker = -1] = header.places.get('ticker') ?? [];
  if (first === undefined || second === undefined) return header;
  const hasRates = (index: number): boolean =>
    header.table.top.some(({ cells }) => isRateOf(textOf(cells[ticker]).toUpperCase(), textOf(cells[index])));
  if (hasRates(first) || !hasRates(second)) return header;
  return { ...header, places: new Map([...header.places, ['price', [second, first, ...rest]]]) };
}

function read({ own, header: found }: Candidate, context: Context): Reading {
  const header = own.columns === columns.TRADES ? withRateAsPrice(found) : found;
  const given = FLAGS.flatMap((name) => {
    const value = context.options[name];
    // An empty date is a slip, but a trade may well have no account yet.
    const applies = name in own.columns && (name === 'member' || name === 'account' || !header.places.has(name));
    return value !== undefined && applies ? [{ name, value: name === 'index' ? value.toUpperCase() : value }] : [];
  });
  const { take, ...options } = own.taker(context.harvest, header, context.options);
  return records(header, context, options, (values, row) => {
    for (const { name, value } of given) values[name] ||= value;
    take(values, row);
  });
}

export const ownTables: readonly Format[] = TABLES.map((own) => ({
  name: `a table of ${own.holds}`,
  publishes: own.publishes,
  open(document, context) {
    const best = bestCandidate(document, context);
    return best?.own === own && best.lacks.length === 0 ? read(best, context) : undefined;
  },
}));

/** Why no format knows the document, and whether it so nearly is a table of ours that it must not be passed over. */
export function whyUnknown(document: Document, context: Context): { error: Unreadable; nearly: boolean } {
  const best = bestCandidate(document, context);
  if (!best) {
    const cause =
      `is in no format that Ajuste knows. A table needs, in its first ${MAX_TITLE_ROWS} rows, a header such as ` +
      'trade_id,date,member,account,ticker,side,quantity,price; --column OURS=THEIRS names other headers';
    return { error: new Unreadable(cause), nearly: false };
  }
  const { own, header, lacks } = best;
  const ways = lacks.map((name) => `--column ${name}=HEADER${isFlag(name) ? ` or --${name}` : ''}`);
  const fault = `looks like a table of ${own.holds}, but has no column for ${lacks.join(', ')}`;
  const cause = `${fault}: give ${ways.join(', and ')}`;
  return { error: new Unreadable(cause, header.row.line), nearly: lacks.length === 1 };
}

export function checkColumnNames({ columns: renamed = {} }: ReadOptions): void {
  const names = new Set([columns.PUBLISHED_PRICES, ...TABLES.map((own) => own.columns)].flatMap(Object.keys));
  const unknown = Object.keys(renamed).find((name) => !names.has(name));
  if (unknown === undefined) return;
  throw new Refusal(`--column: ${quoted(unknown)} is none of our columns, which are ${[...names].sort().join(', ')}`);
}
