import type { Need, Worksheet } from '@ajuste/contracts';
import type { Worked } from '../market';

/** What keeps a session from being booked. The fold goes on past each, so that one pass finds them all. */
export class Findings {
  readonly #needs = new Map<string, Need>();
  readonly #objections = new Map<number, string>();

  get isEmpty(): boolean {
    return this.#needs.size === 0 && this.#objections.size === 0;
  }

  /** The value of a figure that a position needs. If it has none, what it lacks is noted. */
  use<Value>(worked: Worked<Value>): Value | undefined {
    if (worked.value === undefined) this.lack(worked.sheet);
    return worked.value;
  }

  lack(sheet: Worksheet): void {
    for (const need of sheet.needs) {
      const key = `${need.input} ${need.date} ${need.ticker}`;
      if (need.advice || !this.#needs.has(key)) this.#needs.set(key, need);
    }
  }

  /** Names a fact that cannot be booked as it stands. */
  object(factId: number, cause: string): void {
    if (!this.#objections.has(factId)) this.#objections.set(factId, cause);
  }

  needs(): Need[] {
    return [...this.#needs].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, need]) => need);
  }

  objections(): { fact_id: number; cause: string }[] {
    return [...this.#objections].sort(([a], [b]) => a - b).map(([fact_id, cause]) => ({ fact_id, cause }));
  }
}
