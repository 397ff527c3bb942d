import type { Day } from '@ajuste/calendar';
import { countsFrom, definitionOf, isFactType, streamName, streamOf, valuesOf, type Fact } from '@ajuste/positions';
import type { CatalogRow } from '../ports';
import type { Batch } from './batch';

const FNV_OFFSET = 0x811c9dc5;
const FNV_PRIME = 0x01000193;

/** FNV-1a over the key's fields. It only narrows a search: keys that share a hash are then compared in full. */
export function keyHash(fact: Fact): number {
  const values = valuesOf(fact);
  let hash = FNV_OFFSET;
  for (const name of definitionOf(fact.type).key) {
    const text = (values[name] ?? '') as string;
    for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), FNV_PRIME);
    hash = Math.imul(hash, FNV_PRIME);
  }
  return hash >>> 0;
}

export interface Catalogued {
  readonly row: CatalogRow;
  readonly hashes: Uint32Array;
}

/** Gathers what the catalog says of one record, a fact at a time. */
export class CatalogEntry {
  readonly #hashes: number[] = [];
  readonly #replaces: number[] = [];
  #from: Day | null = null;
  #to: Day | null = null;

  add(fact: Fact, hash: number, replaces: number | undefined): void {
    this.#hashes.push(hash);
    if (replaces !== undefined) this.#replaces.push(replaces);
    const day = fact.status === undefined ? countsFrom(fact) : undefined;
    if (day === undefined || day === this.#to) return;
    if (this.#from === null || day < this.#from) this.#from = day;
    if (this.#to === null || day > this.#to) this.#to = day;
  }

  finish(position: number, stream: string): Catalogued {
    const row = {
      position,
      stream,
      count: this.#hashes.length,
      from: this.#from,
      to: this.#to,
      replaces: this.#replaces,
    };
    return { row, hashes: Uint32Array.from(this.#hashes) };
  }
}

export function catalogue(batch: Batch): Catalogued {
  const { position, type, count } = batch.body;
  if (!isFactType(type)) {
    const row = { position, stream: streamName(type), count, from: null, to: null, replaces: [] };
    return { row, hashes: new Uint32Array() };
  }
  const [entry, facts] = [new CatalogEntry(), batch.facts()];
  for (const fact of facts) entry.add(fact, keyHash(fact), fact.replaces);
  return entry.finish(position, facts[0] ? streamOf(facts[0]) : streamName(type));
}

export const typeOfStream = (stream: string): string => stream.slice(0, stream.indexOf('/'));
export const bucketOfStream = (stream: string): string => stream.slice(stream.indexOf('/') + 1);
