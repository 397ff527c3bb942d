import type { Day, Problem } from '@ajuste/calendar';
import type { Fact } from './fact';
import { parseFact } from './parse';

/** A stretch of a file: its good facts, each with its line, and its bad lines. */
export interface FactChunk {
  readonly facts: readonly Fact[];
  /** The line of each fact, from 1. */
  readonly lines: readonly number[];
  readonly problems?: readonly Problem[];
  /** Rows passed over, such as the prices of contracts that we do not keep. */
  readonly skipped?: number;
  readonly warnings?: readonly string[];
}

/** Facts from one place. Reading may also throw a `Refusal`, for a file that cannot be read at all. */
export interface FactSource {
  /** The file's name as the user gave it. */
  readonly name: string;
  readonly chunks: AsyncIterable<FactChunk> | Iterable<FactChunk>;
}

/** Facts given as JSON objects. Their lines count them from 1. */
export function sourceOf(name: string, rawFacts: readonly unknown[]): FactSource {
  const chunk = { facts: [] as Fact[], lines: [] as number[], problems: [] as Problem[] };
  rawFacts.forEach((raw, index) => {
    const [parsed, line] = [parseFact(raw), index + 1];
    if (parsed.problems) return void chunk.problems.push(...parsed.problems.map((problem) => ({ ...problem, line })));
    chunk.facts.push(parsed.fact);
    chunk.lines.push(line);
  });
  return { name, chunks: [chunk] };
}

/** What B3 printed for a future on a session. Decimals are text with a point. */
export interface PublishedPrice {
  readonly date: Day;
  readonly ticker: string;
  readonly previous_price?: string;
  readonly price?: string;
  readonly rate?: string;
  readonly variation?: string;
  /** Signed like the variation, and perhaps not cut to cents. */
  readonly adjustment_per_contract?: string;
}

/** What B3 holds for an account at a session's close, signed in PU, with credits positive. */
export interface PublishedPosition {
  readonly date: Day;
  readonly member: string;
  readonly account: string;
  readonly ticker: string;
  readonly closing: number;
  readonly adjustment?: string;
}

/** A file of B3's, as `reconcile` takes it. */
export type PublishedFile =
  | { readonly kind: 'prices'; readonly rows: readonly PublishedPrice[] }
  | { readonly kind: 'positions'; readonly rows: readonly PublishedPosition[] };
