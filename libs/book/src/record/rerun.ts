import type { Fact } from '@ajuste/positions';
import { factId, positionOf, type Batch, type Stored } from '../log/batch';
import { replacedIn, type Journal } from '../log/journal';

/**
 * A file that is imported again repeats the log in order. So after one repeat, the next fact is first held against
 * the next in that record, which spares looking its key up.
 */
export class Rerun {
  readonly #replaced = new Set<number>();
  readonly #streams = new Set<string>();
  #batch: Batch | undefined;
  #next = 0;

  constructor(private readonly journal: Journal) {}

  /** Takes up the log just after a version that was repeated. */
  async resume({ fact_id }: Stored, stream: string): Promise<void> {
    if (!this.#streams.has(stream))
      for (const id of replacedIn(await this.journal.rows(stream))) this.#replaced.add(id);
    this.#streams.add(stream);
    [this.#batch, this.#next] = [await this.journal.batch(positionOf(fact_id)), fact_id + 1];
  }

  /** Tells it of a version that this import has replaced. */
  replace(id: number): void {
    this.#replaced.add(id);
  }

  /** Whether the fact repeats the next one in the log, and that is still in force. */
  repeats(fact: Fact): boolean {
    const [batch, id] = [this.#batch, this.#next];
    if (batch?.body.type !== fact.type || fact.status !== undefined || this.#replaced.has(id)) return false;
    const { position, count } = batch.body;
    const end = factId(position, count);
    if (id >= end || !batch.states(id, fact)) return false;
    if (++this.#next === end) this.journal.forget(position);
    return true;
  }
}
