import type { Harvest } from './harvest';
import type { Document } from './input/documents';
import type { ReadOptions } from './options';

export interface Context {
  readonly options: ReadOptions;
  readonly harvest: Harvest;
}

/** Hands a document's rows to the harvest, and pauses after each stretch so that they can be taken. */
export type Reading = AsyncIterable<void>;

export interface Format {
  /** As in "it is B3's trade-by-trade file". */
  readonly name: string;
  /** What `reconcile` finds in it, if it takes it. */
  readonly publishes?: 'prices' | 'positions';
  /** Nothing if the document is not in this format. */
  open(document: Document, context: Context): Reading | undefined;
}

/** Reads batches one item at a time. */
export async function* eachOf<Item>(batches: AsyncIterable<readonly Item[]>, read: (item: Item) => void): Reading {
  for await (const batch of batches) {
    for (const item of batch) read(item);
    yield;
  }
}
