import type { Posting } from '../entry';
import type { Holder, HolderMap, Holding } from '../holder';
import { FutureDay, type SessionMarket, type TickerDay } from '../market';
import type { PositionEvent } from './activity';
import type { Findings } from './findings';
import { foldPosition, type Folded } from './fold';
import type { Birth } from './position';

/** For each option series, the contracts assigned pro rata to each writer. */
export type Assignments = ReadonlyMap<string, HolderMap<number>>;

export interface AccountSession {
  readonly holder: Holder;
  /** At the previous close, by ticker. */
  readonly holdings: readonly Holding[];
  readonly events: readonly PositionEvent[];
}

export interface Settled {
  /** By ticker. One that was held or dealt in and ended flat has quantity 0. */
  readonly holdings: readonly Holding[];
  readonly postings: readonly Posting[];
}

interface Line {
  readonly day: TickerDay;
  held: number;
  readonly events: PositionEvent[];
  readonly births: Birth[];
  folded?: Folded;
}

const givesBirth = (day: TickerDay): boolean =>
  day.phase === 'ending' && (!(day instanceof FutureDay) || day.deliversInto() !== undefined);

function volumesOf(lines: Iterable<Line>): Map<string, number> {
  const volumes = new Map<string, number>();
  for (const { day, events } of lines) {
    const { code } = day.series.contract;
    const traded = events.reduce((sum, event) => sum + (event.type === 'TradeExecuted' ? event.quantity : 0), 0);
    volumes.set(code, (volumes.get(code) ?? 0) + traded);
  }
  return volumes;
}

/** Folds each of an account's positions, and hands the futures born of one to another. */
export function settleAccount(
  { holder, holdings, events }: AccountSession,
  market: SessionMarket,
  assignments: Assignments,
  findings: Findings,
): Settled {
  const lines = new Map<string, Line>();
  const lineOf = (ticker: string): Line => {
    let line = lines.get(ticker);
    if (!line) lines.set(ticker, (line = { day: market.ticker(ticker), held: 0, events: [], births: [] }));
    return line;
  };
  for (const { ticker, quantity } of holdings) if (quantity !== 0) lineOf(ticker).held = quantity;
  for (const event of events) lineOf(event.ticker).events.push(event);

  const classification = market.reference.notices.classification(holder, market.date);
  let volumes: Map<string, number> | undefined;
  const fold = ({ day, held, events, births }: Line): Folded => {
    const volume = day.fees ? ((volumes ??= volumesOf(lines.values())).get(day.series.contract.code) ?? 0) : 0;
    const assignedProRata = assignments.get(day.series.ticker)?.get(holder.member, holder.account) ?? 0;
    return foldPosition({ holder, held, events, births, day, classification, volume, assignedProRata }, findings);
  };

  let tickers = [...lines.keys()].sort();
  for (const ticker of tickers) {
    const line = lineOf(ticker);
    if (!givesBirth(line.day)) continue;
    line.folded = fold(line);
    for (const birth of line.folded.born) lineOf(birth.ticker).births.push(birth);
  }
  if (lines.size > tickers.length) tickers = [...lines.keys()].sort();

  const settled = { holdings: [] as Holding[], postings: [] as Posting[] };
  for (const ticker of tickers) {
    const line = lineOf(ticker);
    const { quantity, postings } = line.folded ?? fold(line);
    settled.holdings.push({ ticker, quantity });
    for (const posting of postings) settled.postings.push(posting);
  }
  return settled;
}
