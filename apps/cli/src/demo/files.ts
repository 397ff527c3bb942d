import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Day } from '@ajuste/calendar';
import { pricesFile, ratesFile } from './market';

const TRADES_HEADER = 'trade_id,date,member,account,ticker,side,quantity,price';

export interface MadeUpSession {
  readonly date: Day;
  /** Rows under `TRADES_HEADER`. */
  readonly trades: readonly string[];
  readonly notices?: readonly object[];
}

function write(path: string, lines: readonly string[]): string {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, `${lines.join('\n')}\n`);
  return path;
}

/** Writes a folder of input files for each session, under the current one, and gives their paths by session. */
export function writeSessions(sessions: readonly MadeUpSession[], tickers: readonly string[]): Map<Day, string[]> {
  write('README.txt', ['Made by "ajuste demo". Every member, trade, rate and price here is made up.']);
  return new Map(
    sessions.map(({ date, trades, notices = [] }, index) => {
      const files = {
        'trades.csv': trades.length > 0 ? [TRADES_HEADER, ...trades] : [],
        'rates.csv': ratesFile(date, index === 0),
        'prices.csv': pricesFile(date, tickers),
        'notices.jsonl': notices.map((notice) => JSON.stringify(notice)),
      };
      const present = Object.entries(files).filter(([, lines]) => lines.length > 0);
      return [date, present.map(([name, lines]) => write(`${date}/${name}`, lines))];
    }),
  );
}
