import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';
import type { Problem } from '@ajuste/calendar';
import { findSeries } from '@ajuste/contracts';
import {
  parseFact,
  type Fact,
  type FactChunk,
  type FactSource,
  type PublishedFile,
  type PublishedPrice,
} from '@ajuste/positions';
import type { ReadOptions } from './options';

export async function* readLines(path: string): AsyncIterable<string> {
  yield* createInterface({ input: createReadStream(path), crlfDelay: Infinity });
}

const TYPES = {
  allocation_id: 'TradeAllocated',
  transfer_id: 'PositionTransferred',
  side: 'TradeExecuted',
  index: 'RatePublished',
  quantity: 'PositionOpened',
  ticker: 'PriceSettled',
};

async function* objects(path: string): AsyncGenerator<[Record<string, string>, number]> {
  let [line, header, type]: [number, string[]?, string?] = [0];
  for await (const text of readLines(path)) {
    line++;
    if (text.startsWith('{')) yield [JSON.parse(text) as Record<string, string>, line];
    else if (!header) {
      header = text.split(',');
      type = Object.entries(TYPES).find(([name]) => header?.includes(name))?.[1];
    } else if (text) {
      const row: Record<string, string> = { type: type ?? '' };
      text.split(',').forEach((cell, index) => cell && (row[header?.[index] ?? ''] = cell));
      yield [row, line];
    }
  }
}

async function* chunks(path: string, file: string): AsyncGenerator<FactChunk> {
  const fresh = (): { facts: Fact[]; lines: number[]; problems: Problem[]; skipped: number } => ({
    facts: [],
    lines: [],
    problems: [],
    skipped: 0,
  });
  let chunk = fresh();
  for await (const [row, line] of objects(path)) {
    const parsed = parseFact(row);
    if (row.type === 'PriceSettled' && findSeries(row.ticker ?? '')?.kind !== 'future') chunk.skipped++;
    else if (parsed.problems) chunk.problems.push(...parsed.problems.map((problem) => ({ file, line, ...problem })));
    else if (chunk.lines.push(line)) chunk.facts.push(parsed.fact);
    if (chunk.facts.length < 4000) continue;
    yield chunk;
    chunk = fresh();
  }
  yield chunk;
}

export function readFacts(path: string, options: ReadOptions = {}): FactSource {
  const name = options.name ?? path;
  return { name, chunks: { [Symbol.asyncIterator]: () => chunks(path, name) } };
}

export async function readPublished(path: string, options: ReadOptions = {}): Promise<PublishedFile> {
  const rows: PublishedPrice[] = [];
  for await (const [row] of objects(path))
    if (findSeries(row.ticker ?? '')) rows.push({ date: options.date, ...row } as PublishedPrice);
  return { kind: 'prices', rows };
}
